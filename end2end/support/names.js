// Every name under `.test` is this machine to the browser, and to nothing else. `a.example.test`
// and `b.example.test` are one site; `a.other.test` is another.

export const DAYBOARD_HOST = "day.example.test";

export const RESOLVER_RULES = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1";
