package io.uncross.cli.process;

import java.util.Objects;

/** The release that this process runs. */
public final class Release {
    private Release() {}

    public static String version() {
        return Objects.requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "(not packaged)");
    }
}
