import { framePage } from './shared/page.js';

framePage();
