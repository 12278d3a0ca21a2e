/** The answers under every combination of toggles. */

import { useContext, useRef, useState } from "preact/hooks";
import type { Grid, GridCell } from "../engine/view-model.js";
import { HostContext } from "./host.js";
import { useRoom } from "./room.js";
import { Scroller } from "./scroller.js";

/** With less room than this for each column, in ems, the grid is turned, or shows letters and a key. */
const NARROWEST_COLUMN = 5.5;

export function AnswerGrid({ grid }: { grid: Grid }) {
  const host = useContext(HostContext);
  const box = useRef<HTMLDivElement>(null);
  const room = useRoom(box) ?? Number.POSITIVE_INFINITY;
  /** The cells picked for comparing; undefined while a click just selects. */
  const [picked, setPicked] = useState<string[]>();

  const part = (left: string, right: string) => {
    setPicked(undefined);
    host.act({ view: "parting", state: { left, right }, options: {} });
  };
  const choose = (cell: GridCell, event: MouseEvent) => {
    const selected = grid.cells.find((other) => other.selected);
    if (picked?.[0] === cell.id) setPicked([]);
    else if (picked?.[0] !== undefined) part(picked[0], cell.id);
    else if (picked) setPicked([cell.id]);
    else if (event.shiftKey && selected && selected !== cell) part(selected.id, cell.id);
    else host.act(cell.action);
  };
  const cancelOnEscape = (event: KeyboardEvent) => event.key === "Escape" && setPicked(undefined);

  const cramped = (count: number) => (count + 1) * NARROWEST_COLUMN > room;
  const turned = cramped(grid.columns.length) && grid.rows.length < grid.columns.length;
  const [rows, columns] = turned ? [grid.columns, grid.rows] : [grid.rows, grid.columns];
  const lettersOnly = columns.length > 2 && cramped(columns.length);
  const titledRows = rows.some((title) => title !== "");
  const cellAt = (row: number, column: number) =>
    grid.cells[turned ? column * rows.length + row : row * columns.length + column];

  const size = grid.rows.length * grid.columns.length;
  const [first, second] = grid.cells;

  const renderCell = (cell: GridCell) => (
    <button
      type="button"
      class="sl-answer"
      data-tint={cell.group}
      data-failed={cell.failed || undefined}
      aria-pressed={picked ? picked.includes(cell.id) : cell.selected}
      aria-label={`${cell.id.replaceAll(",", ", ")}: ${cell.answer} (group ${letter(cell.group)})`}
      title={lettersOnly ? cell.answer : undefined}
      onClick={(event) => choose(cell, event)}
      onKeyDown={cancelOnEscape}
    >
      <span class="sl-letter" data-letter={letter(cell.group)} />
      {!lettersOnly && <span class="sl-answer-text">{cell.answer}</span>}
    </button>
  );

  return (
    <div class="sl-stack" ref={box}>
      {lettersOnly && <Key cells={grid.cells} />}
      <Scroller label="Answers">
        <table
          class="sl-grid"
          data-letters={lettersOnly || undefined}
          aria-label="The answer under each combination"
        >
          {columns.some((title) => title !== "") && (
            <thead>
              <tr>
                {titledRows && <td />}
                {columns.map((title) => (
                  <th scope="col">
                    <span>{title}</span>
                  </th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {rows.map((title, row) => (
              <tr>
                {titledRows && <th scope="row">{title}</th>}
                {columns.map((_, column) => {
                  const cell = cellAt(row, column);
                  return <td>{cell ? renderCell(cell) : <span class="sl-answer">…</span>}</td>;
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <div class="sl-grid-foot">
        <p aria-live={picked ? "polite" : "off"}>{picked ? instruction(picked) : summary(grid)}</p>
        {size === 2 && first && second && (
          <button type="button" class="sl-button" onClick={() => part(first.id, second.id)}>
            See where they part
          </button>
        )}
        {size > 2 && (
          <button
            type="button"
            class="sl-button"
            onClick={() => setPicked(picked ? undefined : [])}
            onKeyDown={cancelOnEscape}
          >
            {picked ? "Cancel" : "Pick two cells to see where they part"}
          </button>
        )}
      </div>
    </div>
  );
}

function Key({ cells }: { cells: GridCell[] }) {
  const groups = new Map(cells.map((cell) => [cell.group, cell]));
  return (
    <dl class="sl-key">
      {[...groups.values()].map(({ group, answer, failed }) => (
        <div data-failed={failed || undefined}>
          <dt class="sl-answer" data-tint={group}>
            {letter(group)}
          </dt>
          <dd class="sl-answer-text">{answer}</dd>
        </div>
      ))}
    </dl>
  );
}

function letter(group: number): string {
  return String.fromCharCode(65 + (group % 26)) + (group < 26 ? "" : Math.floor(group / 26));
}

function instruction(picked: string[]): string {
  return picked.length === 0 ? "Pick the first cell." : "Now pick the cell to set beside it.";
}

function summary({ cells, rows, columns }: Grid): string {
  if (cells.length < rows.length * columns.length) return "Still running.";
  const groups = new Set(cells.map((cell) => cell.group)).size;
  return groups === 1
    ? "Every combination gives the same answer."
    : `${groups} different answers; equal ones share a letter.`;
}
