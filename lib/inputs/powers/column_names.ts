// What a column's name says that it holds.
import { normaliseName } from "../../io/csv.ts";

const UNIT = /(_(db[mi]?|[mu]?w|lin(ear)?|[ckm]?m|[mun]?s|[kmg]?hz))+$/;
const PLACE = new RegExp(
  "^(|unnamed_\\d+|i|n|no|nr|seq|[txyz]|id|index|idx)$|(^|_)[xyz]$|" +
    "(^|_)(row|sample|time(stamp)?|date|pos(ition)?|loc(ation)?|lat(itude)?|lon(gitude)?|dist(ance)?|speed|freq(uency)?|scene|frame)(_|$)",
);
const SUMMARY = /^(rssi|snr|sinr|mean|avg|total|noise)$|_(id|index|idx|no)$|(^|_)(label|best|max)(_|$)/;
const ANGLE = /^(angle|azimuth|az|pan|tilt|theta|phi|elevation|el|aoa)(_?(deg(rees?)?|rad(ians?)?))?$/;
const BEAM_LABEL =
  /^((tx|rx|bs|ue)_?)?(beam|sector|ssb|ssbri|cri|awv|codeword|probe)(_?(id|idx|index|no|nr|num(ber)?|name))?$/;
const SETTING =
  /^(is_)?(dir(ection)?|link|side|end|role|initiator|[tr]x|pol(ari[sz]ation)?|panel|port|codebook|band|fc|freq(uency)?|carrier|cell|pci|bs|gnb|ap|trp)(_?(id|idx|index|no))?$/;

/** In lower case, and without a unit: "RSSI (dBm)" is "rssi". */
export function bareName(title: string): string {
  return normaliseName(title).replace(UNIT, "");
}

export function isAngleName(title: string): boolean {
  return ANGLE.test(normaliseName(title));
}

/** Whether each of its values is another link or codebook. */
export function isSettingName(title: string): boolean {
  return SETTING.test(bareName(title));
}

/** Whether it tells where or when a row was measured. */
export function isPlaceName(title: string): boolean {
  return PLACE.test(bareName(title));
}

/** Whether its cells name a beam. */
export function isBeamLabel(title: string): boolean {
  return BEAM_LABEL.test(normaliseName(title));
}

/** Whether it tells of a row or sums it up, and is no beam's reading. */
export function isDescription(title: string): boolean {
  return isPlaceName(title) || SUMMARY.test(bareName(title)) || isAngleName(title) || isBeamLabel(title);
}
