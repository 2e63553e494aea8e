import { differentialTests } from './suite.js';

differentialTests(20140903, 0.5);
