import type { Host } from "../../src/server/host";

/** A machine that has just these programs. */
export function hostWith(programs: string[], overrides: Partial<Host> = {}): Host {
  return {
    platform: "linux",
    home: "/home/me",
    env: { PATH: "/usr/bin" },
    isProgram: (file) => programs.includes(file),
    ...overrides,
  };
}

export const TRUSTED = { folders: ["/project"], trusted: true };
export const UNTRUSTED = { folders: ["/project"], trusted: false };
