import test from 'ava';
import { checkOperatorsOn } from './nested-loops.ts';

test.serial('the operators agree with nested loops under the smallest budget', (t) => checkOperatorsOn(t, 1));
test.serial('and on three threads', (t) => checkOperatorsOn(t, 2));
