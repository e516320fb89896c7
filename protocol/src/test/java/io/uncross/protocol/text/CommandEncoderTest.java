package io.uncross.protocol.text;

import static io.uncross.protocol.text.CommandFiles.command;
import static io.uncross.protocol.text.CommandFiles.understood;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Events;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandEncoderTest {
    private static final String CANCELS =
            "{'op':'batch_cancel_spot_orders','subaccount':'alice/1','market':'ETH/USDT',";

    private final Directory directory = Events.venue();

    @ParameterizedTest
    @CsvSource({
        "0.1, 0.1",
        "9007199254740993, 9007199254740993",
        "1234567890.123456789, 1234567890.123456789",
        "2010.000000000000000000, 2010",
        "1E+3, 1000",
        "-2.5e-7, -0.00000025",
        "1e30, 1000000000000000000000000000000",
        "0e999999999, 0",
        "9223372036854775807, 9223372036854775807",
        "9223372036854775809, 1e999",
        "-9223372036854775808, -1e999",
        "1e-999999999, 1e999"
    })
    void aNumberIsReadExactlyOrMarkedAsHavingTooManyDigits(String typed, String value) {
        String expected = "{'op':'stake','sender':'operator','amount':'" + value + "'}";

        assertThat(understood("{'op':'stake','amount':" + typed + "}")).isEqualTo(expected);
        assertThat(understood("{'op':'stake','amount':'" + typed + "'}")).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1704067200",
                "1.7040672e9",
                "2024-01-01",
                "2024-01-01T00:00Z",
                "2024-01-01t00:00:00.000z",
                "2024-01-01 01:00:00+01:00",
                "2023-12-31 19:00:00 -0500",
                "2024-01-01 00:00:00 UTC"
            })
    void aTimeIsUnixSecondsOrIso8601(String time) {
        assertThat(understood("{'op':'begin_block','time':'" + time + "'}")).endsWith("'time':1704067200}");
    }

    @Test
    void theSenderIsTheOwnerOfTheSubaccountOrElseTheDefault() {
        CommandEncoder encoder = new CommandEncoder(directory, "relayer");

        encoder.encode(
                command("{'op':'external_transfer','from':'alice/1','to':'relayer/0','denom':'eth','amount':1}"));
        assertThat(Templates.sender(encoder.buffer(), 0)).isEqualTo(Events.ALICE);
        encoder.encode(command("{'op':'deposit','denom':'eth','amount':1}"));
        assertThat(Templates.sender(encoder.buffer(), 0)).isEqualTo(Events.RELAYER);
    }

    @Test
    void anItemInheritsWhatItLeavesOut() {
        assertThat(understood(CANCELS + "'orders':[{'cid':'a'},{'CID':'B','subaccount':'alice/2'}]}"))
                .endsWith("[{'subaccount':'alice/1','market':'ETH/USDT','cid':'a'},"
                        + "{'subaccount':'alice/2','market':'ETH/USDT','cid':'B'}]}");
    }

    @Test
    void unknownNamesHaveTheSameIdOnlyIfTheyAreTheSame() {
        assertThat(understood("{'op':'batch_update_orders','spot_markets_to_cancel_all':['A','B','ETH/USDT','A']}"))
                .contains("['#-1','#-2','ETH/USDT','#-1'],'derivative_markets_to_cancel_all':[]");
    }

    @Test
    void anUnknownHashHasAnIdOfItsOwnAndAMalformedOneTheLeast() {
        String hashes = "{'order_hash':'0x%s'},{'order_hash':'0x%s'},{'order_hash':'0X%s'},{'order_hash':'0x12'}"
                .formatted("a".repeat(64), "b".repeat(64), "A".repeat(64));

        assertThat(understood(CANCELS + "'orders':[" + hashes + "]}"))
                .containsSubsequence(":-1}", ":-2}", ":-1}", ":-9223372036854775808}");
    }

    @Test
    void aCommandIsEncodedAgainOnceItsAccountsAreLearnt() {
        CommandEncoder encoder = new CommandEncoder(directory);
        TextCommand transfer =
                command("{'op':'external_transfer','from':'alice/1','to':'bob/0','denom':'eth','amount':1}");

        encoder.encode(transfer);
        assertThat(encoder.unknownNames().accounts()).containsExactly("bob");

        directory.onEvent(Events.account(3, "bob"), 0);
        encoder.encode(transfer);
        assertThat(encoder.unknownNames().any()).isFalse();
    }

    @Test
    void textThatIsTooLongFillsItsFieldAndStaysValid() {
        assertThat(understood(CANCELS + "'orders':[{'cid':'" + "€".repeat(20) + "'}]}"))
                .contains("'cid':'" + "€".repeat(13) + "~'");
    }

    @Test
    void aNameThatIsNoParameterAndAWordThatIsNoneOfItsKindTravelToTheEngine() {
        assertThat(understood("{'op':'set_params','fee':1,'strict_reduce_only':'TRUE','mature_paused_futures':'yes'}"))
                .endsWith("'strict_reduce_only':true,'mature_paused_futures':'unrecognised','unknown_name':'fee'}");
    }

    @Test
    void theKeysOfAMapKeepTheirCase() {
        String terms =
                "'multipliers':{'ETH/USDT':{'maker':'2','taker':'1'}},'pools':[{'start':5,'rewards':{'eth':'7'}}]}";

        assertThat(understood("{'op':'launch_reward_campaign','duration':1," + terms))
                .endsWith(terms);
    }

    @Test
    void aBatchPastTheLimitIsTooLarge() {
        CommandEncoder encoder = new CommandEncoder(directory);

        assertThat(encoder.encode(cancels(Templates.MAX_BATCH_ITEMS))).isPositive();
        assertThat(encoder.encode(cancels(Templates.MAX_BATCH_ITEMS + 1))).isEqualTo(CommandEncoder.TOO_LARGE);
    }

    private static TextCommand cancels(int count) {
        return command(CANCELS + "'orders':[" + String.join(",", Collections.nCopies(count, "{'cid':'a'}")) + "]}");
    }
}
