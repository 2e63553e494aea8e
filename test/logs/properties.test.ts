import { properties } from './properties.js';

properties(150);
