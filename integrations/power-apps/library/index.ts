// Published as the global that names.json gives. To change what is exported, raise the library's version.
export { findUsers, readUser } from "./dataverse";
export { createFrame } from "./frame";
export { hostOfControl } from "./host";
