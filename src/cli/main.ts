#!/usr/bin/env node
import { reportFailure } from "./failure.ts";
import { program } from "./program.ts";

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = reportFailure(error);
});
await program.parseAsync().catch((error) => {
  process.exitCode = reportFailure(error);
});
