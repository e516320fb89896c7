package io.uncross.cli.options;

import java.security.Security;

/** The JVM's own cache of host names, which would hide a member's move for 30 s and a new name for 10 s. */
public final class NameCache {
    private NameCache() {}

    /** Makes it keep each answer for a second. The JVM reads this at its first lookup. */
    public static void shorten() {
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
    }
}
