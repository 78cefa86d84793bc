// What the text after a backslash stands for.

import table from "../../symbols.json";

const SYMBOLS = new Map(Object.entries(table));

/** A number's exponent has no inverse, so a minus after it is a subtraction. The last part is what still waits to be replaced. */
const ENDS_IN_NUMBER = /([\])][⁰¹]*|(^|[^\p{L}\p{N}_'.])_*\p{Ll}[\p{L}\p{N}_']*)(\\[_^]\d+)*$/u;

/** A whole exponent or subscript may follow one backslash: `^10` is `¹⁰`. `before` is the line up to there. */
export function symbolsOf(typed: string, before: string): string | undefined {
  const [sign, ...run] = typed;
  if (!"^_".includes(sign) || run.length < 2 || (/\d-/.test(typed) && ENDS_IN_NUMBER.test(before))) {
    return SYMBOLS.get(typed);
  }
  const symbols = run.map((letter) => SYMBOLS.get(sign + letter));
  return symbols.includes(undefined) ? undefined : symbols.join("");
}

export function startsAbbreviation(typed: string): boolean {
  return [...SYMBOLS.keys()].some((name) => name.startsWith(typed));
}
