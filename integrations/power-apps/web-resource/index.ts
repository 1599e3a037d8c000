import { createFrame } from "../library/frame";
import { hostOfXrm, type Xrm } from "../library/host";
import { problem } from "../library/problem";

async function content(): Promise<HTMLElement> {
  const { Xrm: xrm } = parent as { Xrm?: Xrm };
  if (!xrm) throw new Error("This web resource works only on a form or dashboard of a model-driven app.");
  // The form designer's "Custom parameter (data)".
  const page = new URLSearchParams(location.search).get("data")?.trim() || "/";
  return createFrame(hostOfXrm(xrm), { page, title: "Dayboard dashboard", height: "100vh" });
}

void content()
  .catch(problem)
  .then((element) => document.body.append(element));
