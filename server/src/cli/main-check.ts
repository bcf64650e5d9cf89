// `panelspec check` alone, as a bundle of its own: it is what CI and commit hooks start again and again.
import { defineCheck } from './commands/check';
import { runProgram } from './program';

runProgram([defineCheck]);
