// The element and the iframe on the slides of a reveal.js deck.

import { inBrowser } from "./harness.js";

const framed = (deck) => deck.frameLocator("iframe").locator("raster-lab");
const reachesSlide = (deck, slide) => deck.waitForFunction((slide) => window.Reveal?.getIndices?.().h === slide, slide);
const focusesIframe = (deck) => deck.waitForFunction(() => document.activeElement.matches("iframe"));

inBrowser("in a reveal.js deck the clicker steps, moves on at the end, and finds the step again", async (lab) => {
  const { page } = lab;
  const click = async (key, times, slide) => {
    for (let i = 0; i < times; i++) await page.keyboard.press(key, { delay: 60 });
    await reachesSlide(page, slide);
  };
  await lab.example("reveal.html");
  await framed(page).evaluate((it) => it.ready);
  await page.evaluate(() => window.Reveal.configure({ transition: "none" }));
  await click("PageDown", 1, 1);
  await lab.reaches(/step=0&/);
  await click("PageDown", 3, 1);
  await lab.reaches(/step=3&/);
  await click("PageDown", 1, 2);
  await click("PageUp", 2, 1);
  await lab.reaches(/step=2&/);

  await page.mouse.click(...(await lab.at(".pane", 12.5 / 14, 11.5 / 14))); // The deck has scaled the slide.
  await lab.reaches(/pixel=12,11&/);
  await click("ArrowRight", 2, 2);

  await click("PageDown", 1, 3);
  await focusesIframe(page);
  await click("PageDown", 4, 3);
  await lab.reaches(/step=4&/, framed(page));
  await click("PageDown", 1, 4);
  await page.waitForFunction(() => !document.activeElement.matches("iframe"));
  await click("PageUp", 1, 3);
  await lab.reaches(/step=4&/, framed(page));
  await focusesIframe(page);
  await click("Alt+ArrowLeft", 1, 2);
  await lab.reaches(/step=4&/, framed(page));
});

inBrowser("from the speaker view, the clicker steps what the audience sees, and goes on", async (lab) => {
  const { page } = lab;
  await lab.example("reveal.html#/1");
  await Promise.all([lab.ready(), framed(page).evaluate((it) => it.ready)]);
  await page.keyboard.press("PageDown");
  await lab.reaches(/step=1&/);
  const [speaker] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("s")]);
  const copy = async (id) => (await speaker.waitForSelector(`${id} iframe`)).contentFrame();
  const [preview, upcoming] = [await copy("#current-slide"), await copy("#upcoming-slide")];
  const click = async (key, ...steps) => {
    for (const [step, element] of steps) {
      await speaker.keyboard.press(key);
      await lab.reaches(new RegExp(`step=${step}&`), element);
    }
  };
  const turn = async (key, slide) => {
    await speaker.keyboard.press(key);
    await reachesSlide(page, slide);
    await reachesSlide(upcoming, Math.min(slide + 1, 4)); // The audience's deck has answered the speaker's.
  };
  await lab.reaches(/step=1&/, preview.locator("raster-lab"));
  await click("PageDown", [2], [3]);
  await turn("PageDown", 2);
  await turn("PageDown", 3);
  await focusesIframe(preview);
  await click("PageDown", ...[1, 2, 3, 4].map((step) => [step, framed(page)]));
  await turn("PageDown", 4);
  await turn("PageUp", 3);
  await focusesIframe(preview);
  await click("PageUp", [3, framed(page)]);
});
