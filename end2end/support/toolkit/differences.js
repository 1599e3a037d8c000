const differs = (row, toolkit, dayboard) => ({ row, toolkit, dayboard });

/**
 * Where Dayboard shows other text on purpose, by page and sample.
 * `row` is the bold start of the entry in docs/customise/migration.md that tells of it.
 */
export const DIFFERENCES = {
  agenda: {
    "built-in-event": differs(
      "Built-in views",
      "10:00 - 11:00 Review Room 2 Bring notes on Review",
      "Wed 24 Mar 10:00 11:00 Review Room 2 Bring notes on Review",
    ),
    "all-day-west-of-utc": differs(
      "All-day events",
      "Tuesday, 23 March 2021: Holiday;",
      "Wednesday, 24 March 2021: Holiday;",
    ),
    "several-days": differs(
      "Events over several days",
      "Wednesday, 24 March 2021: Fair;",
      "Wednesday, 24 March 2021: Fair; Thursday, 25 March 2021: Fair;",
    ),
    failure: differs("A failed call", "Nothing planned", "Failed with 400"),
  },
  bindings: {
    zero: differs("Zero", "unread", "0 unread"),
    operators: differs("Operators in a binding", "{{ givenName + '!' }}", "Maya!"),
    "triple-braces": differs("Triple braces", "{Maya}", "Maya"),
  },
  delimiters: {
    "two-in-one-text": differs("Two `[[ ]]` in one text", "", "Maya Lindqvist"),
  },
  directives: {
    "index-in-nested-loops": differs("`$index` in nested loops", "a0 a0 b1 b1", "a0 a1 b0 b1"),
    "if-beside-for": differs("`data-if` beside `data-for`", "", "2 3"),
    "if-on-a-missing-member": differs("A missing member in `data-if`", "", "No manager"),
    "else-after-a-comment": differs("A comment before `data-else`", "Has mail Has none", "Has mail"),
    "props-with-a-colon": differs("Commas and colons in `data-props`", "Unset", "Has mail"),
    "inner-html": differs("`innerHTML`", "Hello", "Hello Pay now"),
  },
  get: {
    failure: differs("A failed call", "Nothing", "404 Request_ResourceNotFound"),
  },
  nesting: {
    "value-in-a-graph-path": differs("A value in a Graph path", "Nobody", "Found Siobhán O'Neil"),
  },
  people: {
    "same-id": differs("Items with equal or missing ids", "Bo Dale;", "Ada Brook; Bo Dale;"),
    "group-overflow": differs("`mgt-people` with `group-id`", "Member; Member;", "Member; Member; +48"),
  },
  person: {
    "second-line-when-vertical": differs("`line2-property`", "AB Ada Brook ada@brook.example", "AB Ada Brook Lenses"),
    "older-spelling": differs("Older spellings", "AB", "AB Ada Brook Optician"),
    "photo-address": differs("`personImage`", "data:", "/phot"),
    "own-department": differs("A person's fields", "Department:", "Department: Product"),
  },
  pickers: {
    "picker-error": differs("A failed call", "", "Failed with 404"),
  },
  "person-card": {
    "built-in-card": differs(
      "Built-in views",
      "AB Ada Brook Optician Lenses",
      "AB Ada Brook Optician Outside your organisation Mail Contact ada@brook.example Lenses View full profile",
    ),
  },
};
