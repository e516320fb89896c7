// Runs the uncross command. UNCROSS names another launcher than the clone's own.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Long, since a test that passes never waits for it, and the machine may be busy. */
export const PATIENCE_MILLIS = 60_000;

const LAUNCHER = process.env.UNCROSS ?? `${ROOT}uncross`;

/**
 * Runs a program to its end, and fails unless its exit status is 0.
 * @param {string} program
 * @param {string[]} args
 */
export function run(program, ...args) {
  return promisify(execFile)(program, args, { timeout: PATIENCE_MILLIS });
}

/** @param {string[]} args */
export function uncross(...args) {
  return run(LAUNCHER, ...args);
}

/** A program that runs until it is stopped. */
export class Program {
  #process;
  #lines;
  #errors = "";

  /**
   * @param {string[]} args
   * @param {string} program
   */
  constructor(args, program = LAUNCHER) {
    this.#process = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
    this.#process.stderr.on("data", (data) => {
      this.#errors += data;
    });
    this.#lines = createInterface(this.#process.stdout)[Symbol.asyncIterator]();
    this.exitStatus = once(this.#process, "close").then(([status]) => status);
    process.once("exit", () => this.#process.kill("SIGKILL"));
  }

  /**
   * Reads the output up to a line that matches, and gives the match's first group.
   * @param {RegExp} pattern
   */
  async awaitLine(pattern) {
    const giveUp = setTimeout(() => this.#process.kill("SIGKILL"), PATIENCE_MILLIS);
    try {
      for (let line = await this.#lines.next(); !line.done; line = await this.#lines.next()) {
        const match = pattern.exec(line.value);
        if (match) {
          return match[1] ?? "";
        }
      }
    } finally {
      clearTimeout(giveUp);
    }
    await this.exitStatus;
    throw new Error(`${this.#process.spawnargs.join(" ")} ended before it printed ${pattern}: ${this.#errors}`);
  }

  /** @param {NodeJS.Signals} signal */
  signal(signal) {
    this.#process.kill(signal);
  }

  stop() {
    this.signal("SIGTERM");
    return this.exitStatus;
  }
}
