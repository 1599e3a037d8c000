import type { WebApi } from "./dataverse";

/** What Dayboard needs of the app around it. */
export interface Host {
  api: WebApi;
  userId: string;
  tenantId?: string;
}

export interface Xrm {
  WebApi: WebApi;
  Utility: {
    getGlobalContext(): { userSettings: { userId: string }; organizationSettings: { organizationTenant?: string } };
  };
}

export function hostOfXrm(xrm: Xrm): Host {
  const { userSettings, organizationSettings } = xrm.Utility.getGlobalContext();
  return { api: xrm.WebApi, userId: userSettings.userId, tenantId: organizationSettings.organizationTenant };
}

export function hostOfControl(context: ComponentFramework.Context<unknown>): Host {
  // The platform has `orgSettings`, but its typings do not, so it may go away.
  const { orgSettings } = context as { orgSettings?: { tenantId?: string } };
  const { Xrm: xrm } = window as { Xrm?: Xrm };
  const tenantId = orgSettings?.tenantId ?? (xrm && hostOfXrm(xrm).tenantId);
  return { api: context.webAPI, userId: context.userSettings.userId, tenantId };
}
