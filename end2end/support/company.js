// The fixed accounts and groups of the sandbox tenant; see crates/sandbox/README.md.

export const TENANT_ID = "7a1c5e90-3b64-4d2f-9c18-5e0d6b2a4f71";

const account = (number, name, alias) => ({
  id: `11111111-0000-4000-8000-00000000000${number}`,
  name,
  upn: `${alias}@larkspur.example`,
});

export const MAYA = account(1, "Maya Lindqvist", "maya.lindqvist");
export const SIOBHAN = account(2, "Siobhán O'Neil", "siobhan.o'neil");
export const YOKO = account(3, "田中 陽子", "yoko.tanaka");
export const LAYLA = account(4, "ليلى حداد", "layla.haddad");
export const SAM = account(5, "Sam Okafor", "sam.okafor");
export const PRIYA = account(6, "Priya Raman", "priya.raman_kestrel-labs.example#EXT#");
export const KASIA = {
  ...account(7, "Kasia Nowak", "knowak"),
  mail: "kasia.nowak@larkspur.example",
  office: "Stockholm 3.09",
};
export const OUTSIDER = { name: "Beatriz Almeida", mail: "beatriz@solvane-glass.example" };

const group = (number, name) => ({ path: `/groups/99999999-0000-4000-8000-00000000000${number}`, name });

export const GROUP_OF_50 = group(1, "Aurora launch team");
export const GROUP_OF_2000 = group(2, "All Larkspur and partners");
export const MIXED_GROUP = group(3, "Prototype lab");
export const NESTED_GROUP = group(4, "Product");
