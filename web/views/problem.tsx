import { useContext } from "preact/hooks";
import type { Diagnostic, ErrorKind, Span } from "../engine/view-model.js";
import { HostContext, type ViewHost } from "./host.js";
import { Prose } from "./text.js";

const TITLES: Record<ErrorKind, string> = {
  syntax: "Syntax error",
  name: "Name error",
  type: "Type error",
  unit: "Unit error",
  runtime: "Runtime error",
  limit: "Limit reached",
  request: "Request error",
};

/** Outside `Blocks`, it needs `host` for its places to lead to the editor. */
export function Problem({ diagnostic, host }: { diagnostic: Diagnostic; host?: ViewHost }) {
  const surrounding = useContext(HostContext);
  const { kind, severity, message, labels = [], hint, code } = diagnostic;
  const warning = severity === "warning";
  return (
    <div class="sl-problem" data-tone={warning || kind === "limit" ? "warning" : "bad"}>
      <p class="sl-problem-head">
        <strong>{warning ? "Warning" : TITLES[kind]}</strong> {isRuleName(code) && <span>rule {code} </span>}
        <Place {...diagnostic} host={host ?? surrounding} />
      </p>
      <p>
        <Prose text={message} />
      </p>
      {labels.length > 0 && (
        <ul>
          {labels.map((label) => (
            <li>
              <Place {...label} host={host ?? surrounding} /> <Prose text={label.message} />
            </li>
          ))}
        </ul>
      )}
      {hint && (
        <p>
          <em>Hint:</em> <Prose text={hint} />
        </p>
      )}
    </div>
  );
}

/** Other codes, such as `budget`, are for programs to read. */
function isRuleName(code: string | undefined): boolean {
  return code !== undefined && /^[A-Z]/.test(code);
}

function Place({
  span,
  line,
  column,
  host,
}: {
  span?: Span;
  line?: number;
  column?: number;
  host: ViewHost;
}) {
  if (!span) return null;
  return (
    <button
      type="button"
      class="sl-link"
      onClick={() => host.reveal(span)}
      onPointerEnter={() => host.point(span)}
      onPointerLeave={() => host.point(undefined)}
    >
      {line === undefined ? "Show" : `line ${line}, column ${column}`}
    </button>
  );
}
