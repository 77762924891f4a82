import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { editListSchema, SCHEMA_PATH } from "./edit-list-schema.ts";

writeFileSync(SCHEMA_PATH, JSON.stringify(editListSchema()));
execSync(`npx biome format --write ${SCHEMA_PATH}`, { stdio: "inherit" });
