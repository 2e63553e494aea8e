import { differentialTests } from './suite.js';

differentialTests(1409, 8);
