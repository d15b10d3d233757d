export { followUp } from "../../../core/inference/followup.ts";
