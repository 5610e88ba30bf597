// Bytes that would pass for data, and are none.
import { join } from "node:path";
import { saidAs, testOnPythonFiles } from "../../test_support.ts";
import { assertEquals, assertMatch, assertThrows } from "../../testing.ts";
import { CLEAN, read } from "../powers/test_support.ts";

const POWERS = `P = np.array(${JSON.stringify(CLEAN)})`;

testOnPythonFiles(
  "one changed byte is refused wherever the format keeps a checksum",
  `${POWERS}
import zipfile
np.savez("a.npz", first=np.arange(4), P=P)
with h5py.File("a.h5", "w") as file: file.create_dataset("P", data=P, fletcher32=True)
for name in ["a.npz", "a.h5"]:
    data = bytearray(open(name, "rb").read()); data[data.index(P.tobytes()) + 5] ^= 1
    open("bad_" + name, "wb").write(data)
assert zipfile.ZipFile("bad_a.npz").testzip() == "P.npy"`,
  (folder) => {
    for (const name of ["a.npz", "a.h5"]) assertEquals(read(join(folder, name)).rows, CLEAN);
    assertThrows(() => read(join(folder, "bad_a.npz")), { code: "damaged-file", message: /"P".*CRC-32/ });
    assertThrows(() => read(join(folder, "bad_a.h5")), { code: "damaged-file" });
  },
);

// The attributes are those of MATLAB's own files in foreverallama/matio.
testOnPythonFiles(
  "a MATLAB object is named, and a variable called value keeps its name",
  `${POWERS}
def save(name, **variables):
    with h5py.File(name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            is_object = isinstance(value, str)
            data = file.create_dataset(key.replace("__", "/"), data=np.uint32([[0xDD000000, 2, 1, 1, 1, 1]]) if is_object else value.T)
            data.attrs["MATLAB_class"] = np.bytes_(value if is_object else "double")
            if is_object: data.attrs["MATLAB_object_decode"] = np.int32(3)
save("table.mat", T="table"); save("list.mat", T="table", angles=P[:1]); save("both.mat", P=P, run__day="datetime")
save("value.mat", value=P, s__value=P + 1)`,
  (folder) => {
    const rowsOf = (name) => read(join(folder, name)).rows;
    for (const name of ["table.mat", "list.mat", "list.mat:T.rsrp"]) {
      assertThrows(() => rowsOf(name), {
        code: "unsupported-format",
        message: /T \(a MATLAB table\).*table2array\(T\).*writetable/,
      });
    }
    assertThrows(() => rowsOf("both.mat:run.day"), {
      code: "unsupported-format",
      message: /run.day \(a MATLAB datetime\).*posixtime/,
    });
    assertEquals(rowsOf("both.mat"), CLEAN);
    assertMatch(saidAs("how-read", read(join(folder, "both.mat")).warnings), /left out run.day \(a MATLAB datetime\)/);
    assertEquals(rowsOf("value.mat:value"), CLEAN);
    assertEquals(rowsOf("value.mat:s.value")[0], [-59.5, -71, -80.25]);
  },
);
