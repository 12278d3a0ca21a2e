export interface Point {
  x: number;
  y: number;
}

export interface Route {
  /** SVG path data. */
  path: string;
  tip: Point;
  /** Where the head points, in degrees clockwise from the right. */
  heading: number;
}

export const HEAD_LENGTH = 7;

/** Rounded, so that saved files stay short. */
export const at = ({ x, y }: Point) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;

export function Arrow({ route, ink, heavy }: { route: Route; ink: string; heavy: boolean }) {
  return (
    <g class="sl-arrow" fill={ink} stroke={ink} stroke-width={heavy ? 2.2 : 1.2} stroke-linejoin="round">
      <path d={route.path} fill="none" />
      <path
        d={`M-1 0L-${HEAD_LENGTH} 2.8V-2.8z`}
        transform={`translate(${at(route.tip)}) rotate(${Math.round(route.heading)})`}
      />
    </g>
  );
}
