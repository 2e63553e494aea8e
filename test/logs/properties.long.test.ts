import { properties } from './properties.js';

properties(4000);
