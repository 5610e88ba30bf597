// From disk, a page finds neither its style nor its scripts, so its notice must stand in the page itself.

/** A script for each page's head. */
export function diskNotice(base: string): string {
  const command = `deno task book --out FOLDER${base === "/" ? "" : ` --base ${base}`} --serve`;
  const notice =
    `<p role="alert" style="padding: 1em; border: 2px solid; font: 20px/1.5 sans-serif">This book needs a web
    server, and does not work when it is opened as a file. With the book's folder for FOLDER, run
    <code>${command}</code> and open the address that it prints.</p>`;
  return `if (location.protocol === "file:") addEventListener("DOMContentLoaded", () =>
    document.body.insertAdjacentHTML("afterbegin", ${JSON.stringify(notice)}));`;
}
