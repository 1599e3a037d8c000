import { test as base, expect } from "@playwright/test";
import { watchForComplaints } from "./complaints.js";
import { startDemo } from "./demo.js";

export { expect };

export const test = base.extend({
  /** For tests that save settings or leave requests hanging, which the next test must not meet. */
  ownDemo: [false, { option: true }],

  /** The name of a folder in `sites`, or an absolute path. */
  site: [null, { option: true }],

  /** Runs `demo --hosts`; see hosts.js. */
  hosts: [false, { option: true }],

  /** One server for each site, started when a test first needs it. */
  sharedDemos: [
    async ({}, use) => {
      const demos = new Map();
      await use(demos);
      await Promise.all([...demos.values()].map((demo) => demo.stop()));
    },
    { scope: "worker" },
  ],

  demo: async ({ sharedDemos, ownDemo, site, hosts }, use, testInfo) => {
    const kind = JSON.stringify({ site, hosts });
    if (!ownDemo && !sharedDemos.has(kind)) sharedDemos.set(kind, await startDemo(site, { hosts }));
    const demo = ownDemo ? await startDemo(site, { hosts }) : sharedDemos.get(kind);
    await demo.sandbox.reset();
    await use(demo);
    const log = demo.takeLog();
    if (testInfo.status !== testInfo.expectedStatus) await testInfo.attach("server log", { body: log });
    if (ownDemo) await demo.stop();
  },

  sandbox: ({ demo }, use) => use(demo.sandbox),

  baseURL: ({ demo }, use) => use(demo.url),

  complaints: [
    async ({ context, demo }, use) => {
      const complaints = await watchForComplaints(context, [demo.url, demo.sandbox.url, demo.hostsUrl]);
      await use(complaints);
      expect(complaints.all()).toEqual([]);
    },
    { auto: true },
  ],
});
