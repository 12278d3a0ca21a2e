/** Files that the reader takes away. */

import theme from "../theme.css?raw";

const SVG = "http://www.w3.org/2000/svg";
/** What only matters on the page. */
const PAGE_ATTRIBUTE = /^(class|style|role|tabindex|aria-.*|data-.*)$/i;
/** XML has no way to write these. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function saveFile(filename: string, content: string, type: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function filenameFor(label: string, extension: string): string {
  const words = label.toLowerCase().match(/[a-z0-9]+/g) ?? ["figure"];
  return `${words.slice(0, 8).join("-")}.${extension}`;
}

/** The drawing in the light theme's own colours, as slides and print want it. */
export function standaloneSvg(drawing: SVGSVGElement, label: string): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  for (const control of copy.querySelectorAll(".sl-page-only")) control.remove();
  for (const element of [copy, ...copy.querySelectorAll("*")])
    for (const { name, value } of [...element.attributes]) {
      const tokenName = /^var\((--semlab-[\w-]+)\)$/.exec(value)?.[1];
      if (PAGE_ATTRIBUTE.test(name)) element.removeAttribute(name);
      else if (tokenName) element.setAttribute(name, lightValue(tokenName));
    }
  const { width, height } = drawing.viewBox.baseVal;
  const title = document.createElementNS(SVG, "title");
  title.textContent = label;
  const paper = document.createElementNS(SVG, "rect");
  paper.setAttribute("fill", lightValue("--semlab-surface"));
  for (const element of [copy, paper]) {
    element.setAttribute("width", String(width));
    element.setAttribute("height", String(height));
  }
  copy.prepend(title, paper);
  for (const text of copy.querySelectorAll("text"))
    text.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  const markup = new XMLSerializer().serializeToString(copy).replace(NOT_XML, "\ufffd");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`;
}

function lightValue(tokenName: string): string {
  const value = new RegExp(`^ *${tokenName}: ([^;]+);`, "m").exec(theme)?.[1] ?? "";
  return /^light-dark\((#\w+)/.exec(value)?.[1] ?? value;
}
