import { assertEquals, assertMatch } from "../../testing.ts";
import { pendingWarnings } from "./watch.ts";

const warningOf = (reason) => pendingWarnings([{ job: "12", state: "PENDING", reason }]).join();

Deno.test("a limit on running jobs is not taken for a job that may never start", () => {
  const counts =
    "QOSMaxJobsPerUserLimit AssocMaxJobsLimit QOSGrpJobsLimit AssocGrpJobsLimit MaxJobsPerAccount QOSJobLimit";
  for (const reason of ["Priority", ...counts.split(" ")]) assertEquals(warningOf(reason), "", reason);
  const shared = "QOSMaxCpuPerUserLimit AssocGrpCpuLimit QOSGrpMemLimit AssocGrpCPURunMinutesLimit MaxNodePerAccount";
  for (const reason of shared.split(" ")) assertMatch(warningOf(reason), /other jobs end/, reason);
  const lasting =
    "PartitionNodeLimit QOSMaxCpuPerJobLimit QOSMaxWallDurationPerJobLimit AssocGrpCPUMinutesLimit QOSGrpWallLimit";
  for (const reason of lasting.split(" ")) assertMatch(warningOf(reason), /may never start.*"scancel 12"/, reason);
});
