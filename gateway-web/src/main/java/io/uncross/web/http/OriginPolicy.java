package io.uncross.web.http;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import io.uncross.protocol.io.InputException;
import io.uncross.web.json.ApiException;
import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Keeps other sites' pages from using a visitor's browser against the gateway. {@code Origin} gives such a page away, unless its
 * site has pointed its own name at the gateway's address. {@code Host} gives that away.
 */
public final class OriginPolicy {
    private static final Pattern HOST = Pattern.compile("([^:\\[\\]]+|\\[[^\\]]+])(:[0-9]{1,5})?");

    private final Set<String> hosts;
    private final Set<String> origins;
    private final boolean onlyLoopback;

    /** Any IP address is a good host, unless the gateway listens only on loopback. */
    public OriginPolicy(Collection<String> hosts, Collection<String> origins, boolean onlyLoopback) {
        this.hosts = hosts.stream().map(host -> withoutPort(lower(host))).collect(Collectors.toSet());
        this.origins = origins.stream()
                .map(origin -> lower(origin).replaceFirst("/$", ""))
                .collect(Collectors.toSet());
        this.onlyLoopback = onlyLoopback;
    }

    /** Throws an {@link ApiException} unless the request may be served. */
    void check(HttpHeaders headers) {
        List<String> given = headers.getAll(HttpHeaderNames.HOST);
        if (given.size() != 1) {
            throw ApiException.invalid("a request needs one Host header");
        }
        String host = lower(given.get(0));
        if (!isOwn(withoutPort(host))) {
            throw new ApiException(
                    HTTP_FORBIDDEN,
                    "host_not_allowed",
                    "the gateway does not serve the host " + InputException.quote(host)
                            + "; its operator can give --allow-host");
        }
        for (String origin : headers.getAll(HttpHeaderNames.ORIGIN)) {
            if (!isListed(origin)
                    && !origin.equalsIgnoreCase("http://" + host)
                    && !origin.equalsIgnoreCase("https://" + host)) {
                throw new ApiException(
                        HTTP_FORBIDDEN,
                        "origin_not_allowed",
                        "the gateway does not serve pages of " + InputException.quote(origin)
                                + "; its operator can give --allow-origin");
            }
        }
    }

    /** Lets the page of a listed site read the response. */
    void addCorsHeaders(HttpHeaders request, HttpHeaders response) {
        String origin = request.get(HttpHeaderNames.ORIGIN);
        if (origin != null && isListed(origin)) {
            response.set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                    .set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_HEADERS, "Authorization, Content-Type, Idempotency-Key")
                    .set(HttpHeaderNames.ACCESS_CONTROL_EXPOSE_HEADERS, "Idempotent-Replayed, Retry-After")
                    .set(HttpHeaderNames.VARY, "Origin");
        }
    }

    private boolean isListed(String origin) {
        return origins.contains(lower(origin));
    }

    private boolean isOwn(String name) {
        InetAddress numeric = NetUtil.createInetAddressFromIpAddressString(name);
        return name.equals("localhost")
                || hosts.contains(name)
                || (numeric != null && (!onlyLoopback || numeric.isLoopbackAddress()));
    }

    private static String withoutPort(String host) {
        Matcher parts = HOST.matcher(host);
        return parts.matches() ? parts.group(1) : host;
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
