import type { ComponentType } from "preact";
import { useEffect, useState } from "preact/hooks";

/** A renderer whose code is fetched when it is first shown. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let Loaded: ComponentType<Props> | undefined;
  return function OnDemand(props: Props) {
    const [outcome, setOutcome] = useState<"loaded" | "failed">();
    useEffect(() => {
      if (Loaded) return setOutcome("loaded");
      load().then(
        (component) => {
          Loaded = component;
          setOutcome("loaded");
        },
        () => setOutcome("failed"),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    return outcome === "failed" ? (
      <p class="sl-paragraph" data-tone="warning">
        The code that draws this could not be fetched. Check the connection and reload the page.
      </p>
    ) : (
      <p class="sl-paragraph" data-tone="muted" aria-busy="true">
        Drawing…
      </p>
    );
  };
}
