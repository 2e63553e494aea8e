import { properties } from './properties.js';

properties(2500);
