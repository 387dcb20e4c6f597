const { transform, testMatch } = require('./jest.config');

/** @type {import('jest').Config} */
module.exports = { roots: ['<rootDir>/test/package'], transform, testMatch, testTimeout: 300_000 };
