package io.uncross.engine.hostile;

import io.uncross.engine.hostile.Finding.Kind;

/**
 * A check that sees every step of one exchange. It reports the step that does harm or makes it worse, and not the harm that
 * is there already. So a run can go on after a finding, and after the rules of a harmed exchange are raised.
 */
interface Invariant {
    @FunctionalInterface
    interface Report {
        void add(Kind kind, String detail);
    }

    void check(Step step, Report report);
}
