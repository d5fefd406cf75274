const { pathToFileURL } = require('node:url');
const { styleOf, withPage } = require('./browser.cjs');
const { serve } = require('./io.cjs');

const VISITS = {
  async antd(page) {
    const seen = {
      text: await page.textContent('.acme-btn-primary'),
      button: await styleOf(page, '.acme-btn-primary', 'backgroundColor'),
      badge: await styleOf(page, '.house-badge', 'color'),
    };
    await page.click('.acme-btn-primary');
    return { ...seen, badgeAfterClick: await styleOf(page, '.house-badge', 'color') };
  },
  async element(page) {
    const button = await styleOf(page, '.el-button--primary', 'backgroundColor');
    await page.click('.el-button--primary');
    await page.waitForSelector('.el-message-box');
    return {
      button,
      message: await page.textContent('.el-message-box__message'),
      boxWidth: await styleOf(page, '.el-message-box', 'width'),
    };
  },
};

serve((name) =>
  withPage(async (page) => {
    await page.goto(pathToFileURL('index.html').href);
    return VISITS[name](page);
  }),
);
