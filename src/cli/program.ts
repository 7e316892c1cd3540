/** The command line's grammar. */
import { Command, InvalidArgumentError } from "commander";
import { version } from "../../package.json";
import type { OptionValues } from "../problem/source";
import { compareCommand, methodsCommand, solveCommand, sweepCommand, type Console } from "./commands";

function addSetting(text: string, settings: OptionValues = {}): OptionValues {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError("Write it as KEY=VALUE.");
  try {
    return { ...settings, [key]: JSON.parse(value) };
  } catch {
    // JSON has no ".5".
    return { ...settings, [key]: /^[+-]?\.\d+(e[+-]?\d+)?$/i.test(value) ? Number(value) : value };
  }
}

function numberParser(what: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (text.trim() === "" || !accepts(Number(text))) throw new InvalidArgumentError(`It must be ${what}.`);
    return Number(text);
  };
}

const anyNumber = numberParser("a number", Number.isFinite);
const positiveNumber = numberParser("a positive number", (value) => value > 0);
const count = numberParser("a positive whole number", (value) => Number.isInteger(value) && value > 0);
const list = (text: string) => text.split(",").map((item) => item.trim());

const FILE = ["<file>", "a JSON or CSV problem file"] as const;
const SET = ["--set <key=value>", "set an option; the value is JSON, else text (repeatable)", addSetting] as const;
const AS_JSON = ["--json", "print the result as JSON"] as const;
const NO_SOLUTION = ["--no-solution", "leave the matrices out of the output"] as const;
const TIME_BUDGET = ["--time-budget <seconds>", "stop each run after this long", positiveNumber] as const;

/** `run` carries out the chosen command on a console with that many threads. */
export function createProgram(
  run: (threads: number | undefined, command: (io: Console) => Promise<number>) => Promise<void>,
): Command {
  const program = new Command("mateq")
    .description("Solves linear matrix equations. `mateq methods` lists the methods.")
    .version(version)
    .option("--threads <count>", "threads to use (default: one for each core, up to 8)", count)
    .showHelpAfterError("For example: mateq solve problem.mateq.json. Add --help for the commands and flags.")
    .exitOverride();
  const action =
    <P, F>(command: (io: Console, path: P, flags: F) => Promise<number>) =>
    (path: P, flags: F) =>
      run(program.opts<{ threads?: number }>().threads, (io) => command(io, path, flags));

  program
    .command("solve")
    .description("solve a problem with one method")
    .argument(...FILE)
    .option("--method <id>", "the method (default: the file's, else auto)")
    .option(...SET)
    .option("--out <path>", "write the solution in the format of the extension: .csv, .json, .mtx, .npy, .mat, .tex")
    .option("--force", "let --out replace an existing file")
    .option(...NO_SOLUTION)
    .option(...AS_JSON)
    .action(action(solveCommand));
  program
    .command("compare")
    .description("run several methods on a problem")
    .argument(...FILE)
    .option("--methods <id,id>", "the methods (default: the file's `compare`, else all that suit)", list)
    .option(...SET)
    .option(...TIME_BUDGET)
    .option(...NO_SOLUTION)
    .option(...AS_JSON)
    .action(action(compareCommand));
  program
    .command("sweep")
    .description("show iterations and convergence factor against a parameter")
    .argument(...FILE)
    .requiredOption("--method <id>", "the method")
    .requiredOption("--parameter <name>", "the option to vary, such as mu")
    .option(...SET)
    .option("--from <value>", "the first value", anyNumber)
    .option("--to <value>", "the last value", anyNumber)
    .option("--steps <count>", "the number of points, both ends included", count)
    .option(...TIME_BUDGET)
    .option(...AS_JSON)
    .action(action(sweepCommand));
  program
    .command("methods")
    .description("list the methods; with a file, whether each applies and why not")
    .argument("[file]", FILE[1])
    .option(...AS_JSON)
    .action(action(methodsCommand));
  return program;
}
