import { defineConfig } from 'vitest/config';

// The time limits only catch a hang; speed is measured by `npm run bench`.
const limits = { testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/setup.ts',
    maxWorkers: 2,
    coverage: {
      include: ['src/**/*.ts'],
      exclude: ['src/*/generated/**', 'src/scripts/**'],
      reporter: ['text', 'html'],
    },
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/{mame,package}/**'], ...limits } },
      { test: { name: 'mame', include: ['test/mame/**/*.test.ts'], ...limits } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], ...limits } },
    ],
  },
});
