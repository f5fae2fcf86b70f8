// uPlot formats numbers in navigator.language as it loads. Chromium under a POSIX locale reports a tag that Intl refuses.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en' });
}
