/** Base64 spells "NaN" by chance, so a report's words are checked without its images' bytes. */
export const withoutImageBytes = (html: string): string => html.replace(/;base64,[A-Za-z0-9+/=]+/g, "");
