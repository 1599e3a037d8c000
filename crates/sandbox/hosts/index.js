import { config, currentAccount, post } from "./common.js";

const { dayboard, demand } = config();

for (const link of document.querySelectorAll(".index-hosts a")) {
  const address = new URL(link.href);
  address.searchParams.set("user", currentAccount().upn);
  link.href = address;
}

const status = document.querySelector("[role=status]");
for (const choice of document.getElementsByName("demand")) {
  choice.checked = choice.value === demand;
  choice.addEventListener("change", async () => {
    status.textContent = "";
    status.textContent = await post("/policy", { demand: choice.value }).then(
      () => "The tenant has changed, and has forgotten every sign-in and consent. Open a host to try it.",
      (error) => `The tenant has not changed: ${error.message}`,
    );
  });
}

// A frame cannot show the browser's certificate warning, so it must be accepted in a tab first.
const warning = document.getElementById("certificate");
warning.querySelector("a").href = dayboard;
async function checkCertificate() {
  warning.hidden = await fetch(`${dayboard}/icons/16.png`, { mode: "no-cors", cache: "no-store" }).then(
    () => true,
    () => false,
  );
}
addEventListener("focus", checkCertificate);
await checkCertificate();
