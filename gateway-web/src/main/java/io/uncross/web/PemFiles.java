package io.uncross.web;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.uncross.protocol.UncrossException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLException;

/** Reads the certificate and the key for TLS. */
final class PemFiles {
    private PemFiles() {}

    static SslContext serverContext(Path certificates, Path key) {
        try {
            return SslContextBuilder.forServer(read(certificates), read(key))
                    .protocols("TLSv1.3", "TLSv1.2")
                    .build();
        } catch (SSLException | IllegalArgumentException e) {
            throw UncrossException.unusable(certificates + " must hold a PEM certificate, and " + key
                    + " its private key as PKCS #8 with no password, as from openssl pkey: " + e.getMessage());
        }
    }

    private static InputStream read(Path file) {
        try {
            return new ByteArrayInputStream(Files.readAllBytes(file));
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + file, e);
        }
    }
}
