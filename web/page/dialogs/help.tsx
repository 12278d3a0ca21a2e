/** How to use the page, and what the open language says about itself. */

import { Prose } from "../../views/index.js";
import { Dialog, type DialogProps } from "./dialog.js";

const KEYS = [
  ["Esc, then Tab", "Leave the editor"],
  ["Tab, Shift+Tab", "Indent more or less"],
  ["Ctrl+Space", "Complete a name or a keyword"],
  ["F2", "Describe the phrase at the cursor, as pointing at it does"],
  ["Ctrl+/", "Comment lines out or in (⌘ in place of Ctrl on a Mac)"],
  ["← →", "Flip the toggle, change the tab or move the stepper that has the focus"],
];

export function Help({ playground, onClose }: DialogProps) {
  const { id, summary, options, editing, samples } = playground.session.description;
  return (
    <Dialog title="Help" onClose={onClose}>
      <p>
        Type a program, and its answer follows as you type. Flip a toggle to see what that design decision
        does to it; the tabs show why. While the text is half typed, the last answers stay, in grey.
      </p>
      <p>
        New here? Take <a href="lesson.html">the lesson on scoping, passing, types and units</a>, or open
        Examples. Everything runs in your browser, and no program is sent anywhere.
      </p>
      <h3>The language {id}</h3>
      <p>
        <Prose text={`${summary}. A comment starts with \`${editing.lineComment}\`.`} />
      </p>
      <dl class="samples">
        {samples.map(({ source, meaning }) => (
          <div key={source}>
            <dt>
              <Prose text={meaning} />
            </dt>
            <dd class="keywords">{source}</dd>
          </div>
        ))}
      </dl>
      <p>Its keywords:</p>
      <p class="keywords">{editing.keywords.join("  ")}</p>
      {options.map((setting) => (
        <div key={setting.id}>
          <h3>{setting.label}</h3>
          <p>
            <Prose text={`${setting.summary}.`} />
          </p>
          <Definitions rows={setting.values.map((value) => [`\`${value.id}\``, value.summary])} />
        </div>
      ))}
      <h3>Keys</h3>
      <Definitions rows={KEYS} />
      <h3>Links</h3>
      <p>
        Share makes a link to the program with its toggles, its input, the open view and the step. You can
        also write one yourself:
      </p>
      <p class="keywords">
        #language={id}&amp;code=<var>percent-encoded program</var>
      </p>
      <p>
        Embed gives the HTML that puts this program, live, in <a href="lesson.html">a course page</a>.
      </p>
    </Dialog>
  );
}

function Definitions({ rows }: { rows: string[][] }) {
  if (rows.length === 0) return null;
  return (
    <dl>
      {rows.map(([term = "", meaning = ""]) => (
        <div key={term}>
          <dt>
            <Prose text={term} />
          </dt>
          <dd>
            <Prose text={meaning} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
