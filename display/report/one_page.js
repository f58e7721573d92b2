// Makes the text smaller until it fits the sheet, with whatever fonts this computer has.
const fit = () => {
  const sheet = document.querySelector("main");
  for (let points = 10.5; points >= 4; points -= 0.25) {
    document.documentElement.style.fontSize = `${points}pt`;
    const end = sheet.getBoundingClientRect().bottom - parseFloat(getComputedStyle(sheet).paddingBottom);
    if (sheet.lastElementChild.getBoundingClientRect().bottom <= end + 1) break;
  }
};
fit();
addEventListener("beforeprint", fit);
