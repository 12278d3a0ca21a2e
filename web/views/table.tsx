import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { Table } from "../engine/view-model.js";
import { HostContext } from "./host.js";
import { spanKey } from "./pointing.js";
import { Scroller } from "./scroller.js";
import { plainText, RichText, SIGNS, ToneSign } from "./text.js";

/** A cell of so few characters never wraps. */
const SHORT_CELL = 12;

export function DataTable({ table }: { table: Table }) {
  const host = useContext(HostContext);
  const signed = table.rows.some((row) => SIGNS[row.tone]);
  const body = useRef<HTMLTableSectionElement>(null);
  const focus = table.rows.findIndex((row) => row.tone === "focus");
  useLayoutEffect(() => {
    const row = body.current?.rows[focus];
    const scroller = row?.closest(".sl-scroller");
    if (!row || !scroller) return;
    // A long table scrolls by itself, and follows its current row.
    const below = row.offsetTop - scroller.scrollTop;
    if (below < row.offsetHeight || below + row.offsetHeight > scroller.clientHeight)
      scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
  }, [focus]);
  return (
    <Scroller label={table.label}>
      <table class="sl-table" aria-label={table.label} data-signed={signed || undefined}>
        {table.header.length > 0 && (
          <thead>
            <tr>
              {table.header.map((title) =>
                title.length === 0 ? (
                  <td />
                ) : (
                  <th scope="col">
                    <RichText text={title} />
                  </th>
                ),
              )}
            </tr>
          </thead>
        )}
        <tbody ref={body}>
          {table.rows.map((row) => (
            <tr data-tone={row.tone} data-span={spanKey(row.span)}>
              {row.cells.map(({ text, action }, column) => (
                <td class={plainText(text).length <= SHORT_CELL ? "sl-whole" : undefined}>
                  {column === 0 && <ToneSign tone={row.tone} />}
                  {action ? (
                    <button type="button" class="sl-link" onClick={() => host.act(action)}>
                      <RichText text={text} />
                    </button>
                  ) : (
                    <RichText text={text} />
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
