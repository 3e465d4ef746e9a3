// Fails unless the file is a valid AsyncAPI document.
import { readFile } from "node:fs/promises";
import { Parser } from "@asyncapi/parser";

const file = process.argv[2];
const diagnostics = await new Parser().validate(await readFile(file, "utf8"));
const errors = diagnostics.filter((diagnostic) => diagnostic.severity === 0);
for (const error of errors) console.error(`${file}, ${error.path.join("/")}: ${error.message}`);
console.log(`${file}: ${errors.length} errors`);
process.exitCode = errors.length === 0 ? 0 : 1;
