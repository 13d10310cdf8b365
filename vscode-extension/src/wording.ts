import type { Evidence } from "./protocol";

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  return seconds < 0.01 ? "under 0.01 s" : `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`;
}

export function checked({ byIdentity, bySolver }: Evidence): string {
  const ways = [
    ...(byIdentity > 0 ? [`${count(byIdentity, "obligation")} by polynomial identity`] : []),
    ...(bySolver > 0 ? [`${count(bySolver, "obligation")} by Z3`] : []),
  ];
  return `Checked in exact arithmetic${ways.length > 0 ? ": " : ""}${ways.join(", ")}.`;
}
