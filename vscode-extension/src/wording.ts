export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  return seconds < 0.01 ? "under 0.01 s" : `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`;
}
