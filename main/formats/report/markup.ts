/** HTML or SVG that Flyby wrote. Only `html` makes it, so whatever else enters a page is text. */
class Markup {
  readonly text: string;
  constructor(text: string) {
    this.text = text;
  }
}

export type { Markup };
export type Content = Markup | string | number | null | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === null || content === undefined || content === false) return "";
  return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + render(contents[i])).join(""));
}

/** For SVG from the plotting library, which escapes all text in it. */
export function trustedSvg(text: string): Markup {
  return new Markup(text);
}

/** `numeric` columns are set to the right; `text` ones wrap, and keep their line breaks. */
export type Column<T> = [title: string, cell: (row: T) => Content, kind?: "numeric" | "text"];

export function table<T>(columns: readonly (Column<T> | false)[], rows: readonly T[]): Markup {
  const shown = columns.filter((column) => column !== false);
  const kindOf = (kind?: string) => kind && html` class="${kind}"`;
  const head = shown.map(([title, , kind]) => html`<th scope="col"${kindOf(kind)}>${title}</th>`);
  const body = rows.map(
    (row) => html`<tr>${shown.map(([, cell, kind]) => html`<td${kindOf(kind)}>${cell(row)}</td>`)}</tr>\n`,
  );
  return html`<table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table>\n`;
}

export function facts(items: readonly (readonly [name: string, value: Content] | false)[]): Markup {
  return html`<dl>${items.map((item) => item && html`<dt>${item[0]}</dt><dd>${item[1]}</dd>`)}</dl>\n`;
}

export function warning(content: Content): Markup {
  return html`<p class="warning">${content}</p>\n`;
}
