package io.uncross.engine.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Has the linter fail a call whose result is dropped. It knows the annotation by this name. */
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface CheckReturnValue {}
