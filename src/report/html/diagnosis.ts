import type { Diagnosis } from "../../diagnose/diagnosis.js";
import { diagnosisLines } from "../diagnosis.js";
import { markup, termList, type Markup } from "./markup.js";

/** A diagnosis as a box on a page. `preface` says where it was found. */
export function diagnosisMarkup(diagnosis: Diagnosis, preface?: string): Markup {
  return markup`<div class="why"><b>${diagnosis.code}</b>${preface && markup`<p>${preface}</p>`}${termList(diagnosisLines(diagnosis))}</div>`;
}
