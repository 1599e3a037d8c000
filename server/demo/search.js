const box = document.querySelector("mgt-search-box");
const results = document.querySelector("#found");

box.addEventListener("searchTermChanged", (event) => {
  results.queryString = event.detail;
});
