"""Shows the pedal's face in headless Chromium, for tools/screenshots and the tests."""
