// Bundled for the browser: the published toolkit, set up as its users would.
import { registerMgtComponents } from "@microsoft/mgt-components";
import {
  CacheService,
  createFromProvider,
  Providers,
  ProviderState,
  SimpleProvider,
  TemplateHelper,
} from "@microsoft/mgt-element";

window.TemplateHelper = TemplateHelper;

window.startToolkit = (token, { cache }) => {
  CacheService.config.isEnabled = cache;
  const delimiters = document.querySelector("meta[name=binding-syntax]")?.content.split(" ");
  if (delimiters) TemplateHelper.setBindingSyntax(...delimiters);

  const provider = new SimpleProvider(async () => token);
  // The provider's own setter takes only Microsoft's addresses.
  Object.defineProperty(provider, "baseURL", { value: location.origin });
  provider.customHosts = [location.hostname];
  provider.graph = createFromProvider(provider);
  provider.setState(ProviderState.SignedIn);
  Providers.globalProvider = provider;
  registerMgtComponents();
};
