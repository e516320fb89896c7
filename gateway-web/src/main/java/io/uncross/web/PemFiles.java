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
import io.uncross.protocol.io.AsciiFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** Reads the certificate and the key for TLS. */
final class PemFiles {
    private static final String RSA_KEY = "RSA PRIVATE KEY";
    private static final String EC_KEY = "EC PRIVATE KEY";
    private static final Set<String> KEY_TYPES = Set.of("PRIVATE KEY", RSA_KEY, EC_KEY);

    private PemFiles() {}

    static SslContext serverContext(Path certificates, Path key) {
        X509Certificate[] chain = readChain(certificates);
        try {
            SslContext context = SslContextBuilder.forServer(
                            readKey(key, chain[0].getPublicKey().getAlgorithm()), chain)
                    .protocols("TLSv1.3", "TLSv1.2")
                    .build();
            if (canShakeHands(context)) {
                return context;
            }
        } catch (GeneralSecurityException | SSLException keyOfAnotherKind) {
            // It gets the same words as another key of the right kind.
        }
        throw UncrossException.unusable(key + " is not the key of the first certificate in " + certificates);
    }

    private static X509Certificate[] readChain(Path file) {
        List<X509Certificate> chain = new ArrayList<>();
        try {
            for (PemObject block : blocks(file)) {
                if (block.getType().equals("CERTIFICATE")) {
                    chain.add((X509Certificate) CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(block.getContent())));
                }
            }
        } catch (CertificateException e) {
            throw UncrossException.unusable(file + " has a damaged certificate: " + e.getMessage());
        }
        if (chain.isEmpty()) {
            throw UncrossException.unusable(file + " must hold a PEM certificate");
        }
        return chain.toArray(X509Certificate[]::new);
    }

    private static PrivateKey readKey(Path file, String algorithm) throws GeneralSecurityException {
        PemObject block = blocks(file).stream()
                .filter(other -> KEY_TYPES.contains(other.getType())
                        && other.getHeaders().isEmpty())
                .findFirst()
                .orElseThrow(() -> UncrossException.unusable(file + " must hold a PEM private key with no password"));
        try {
            return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(asPkcs8(block)));
        } catch (IOException | IllegalArgumentException e) {
            throw UncrossException.unusable(file + " has a damaged private key");
        }
    }

    /** The JDK reads only this form, and OpenSSL also writes two older ones. */
    private static byte[] asPkcs8(PemObject key) throws IOException {
        ASN1Primitive content = ASN1Primitive.fromByteArray(key.getContent());
        return switch (key.getType()) {
            case RSA_KEY ->
                new PrivateKeyInfo(
                                new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE), content)
                        .getEncoded();
            case EC_KEY ->
                new PrivateKeyInfo(
                                new AlgorithmIdentifier(
                                        X9ObjectIdentifiers.id_ecPublicKey,
                                        ECPrivateKey.getInstance(content).getParametersObject()),
                                content)
                        .getEncoded();
            default -> key.getContent();
        };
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

    private static List<PemObject> blocks(Path file) {
        List<PemObject> blocks = new ArrayList<>();
        // The reader would pass over a block that is indented, as one copied from a configuration file is.
        try (PemReader pem =
                new PemReader(new StringReader(AsciiFiles.read(file).replaceAll("(?m)^\\h+", "")))) {
            for (PemObject block = pem.readPemObject(); block != null; block = pem.readPemObject()) {
                blocks.add(block);
            }
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + file, e);
        } catch (IllegalStateException notBase64) {
            throw UncrossException.unusable(file + " is not valid PEM");
        }
        return blocks;
    }
}
