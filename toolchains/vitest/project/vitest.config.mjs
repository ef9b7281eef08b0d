import latelink from 'latelink/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [latelink()],
  oxc: { jsx: { importSource: 'preact' } },
});
