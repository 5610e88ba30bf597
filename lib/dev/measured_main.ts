// The command line, which then reports its peak memory in kB on standard error.
import process from "node:process";
import "../cli/main.ts";

console.error(process.resourceUsage().maxRSS);
