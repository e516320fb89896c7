package io.uncross.web;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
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
            SslContext context = SslContextBuilder.forServer(read(certificates), read(key))
                    .protocols("TLSv1.3", "TLSv1.2")
                    .build();
            if (!canShakeHands(context)) {
                throw UncrossException.unusable(key + " is not the key of the first certificate in " + certificates);
            }
            return context;
        } catch (SSLException | IllegalArgumentException e) {
            throw UncrossException.unusable(certificates + " must hold a PEM certificate, and " + key
                    + " its private key with no password: " + e.getMessage());
        }
    }

    /** Tries it in memory, with a client that takes any certificate but still checks the key's signature. */
    private static boolean canShakeHands(SslContext context) throws SSLException {
        SslHandler handshake = SslContextBuilder.forClient()
                .trustManager(InsecureTrustManagerFactory.INSTANCE)
                .endpointIdentificationAlgorithm(null)
                .build()
                .newHandler(ByteBufAllocator.DEFAULT);
        EmbeddedChannel server = new EmbeddedChannel(context.newHandler(ByteBufAllocator.DEFAULT));
        EmbeddedChannel client = new EmbeddedChannel(handshake);
        try {
            while (!client.outboundMessages().isEmpty()
                    || !server.outboundMessages().isEmpty()) {
                pass(client, server);
                pass(server, client);
            }
            return handshake.handshakeFuture().isSuccess();
        } catch (DecoderException refused) {
            return false;
        } finally {
            client.finishAndReleaseAll();
            server.finishAndReleaseAll();
        }
    }

    private static void pass(EmbeddedChannel from, EmbeddedChannel to) {
        for (ByteBuf data = from.readOutbound(); data != null; data = from.readOutbound()) {
            to.writeInbound(data);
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
