package io.uncross.engine.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.io.InputException;
import java.util.Collections;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What answers have beyond the recordings. An apostrophe stands for a quote. */
class AnswersTest {
    private static final String BATCH =
            "{'op':'batch_create_spot_limit_orders','subaccount':'alice/1','market':'ETH/USDT',";

    private final EmbeddedExchange exchange = new EmbeddedExchange();

    @BeforeEach
    void openVenue() {
        """
        {'op':'register_denom','denom':'usdt','decimals':8}
        {'op':'register_denom','denom':'eth','decimals':8,'native':true}
        {'op':'fund','account':'bob','denom':'eth','amount':5}
        {'op':'fund','account':'alice','denom':'usdt','amount':1000}
        {'op':'begin_block','time':1704067200}
        {'op':'launch_spot_market','ticker':'ETH/USDT','base_denom':'eth','quote_denom':'usdt',\
        'min_price_tick_size':0.01,'min_quantity_tick_size':0.001,'maker_fee_rate':0.001,'taker_fee_rate':0.002}
        {'op':'deposit','subaccount':'bob/1','denom':'eth','amount':5}
        {'op':'deposit','subaccount':'alice/1','denom':'usdt','amount':1000}
        """.lines().forEach(line -> assertThat(apply(line)).contains("'ok':true"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'subaccount':'alice/1','market':'ETH/USDT','price':1.0050e0  | price '1.0050e0' must | 0.01
            'subaccount':'alice/1','market':'eth/usd','price':1          | market 'eth/usd'      | did you mean 'ETH/USDT'?
            'subaccount':'alcie/1','market':'ETH/USDT','price':1         | 'alcie                | did you mean 'alice'?
            'subaccount':'alice/1','market':'ETH/USDT','price':1,'type':'postonly' | type 'postonly' | did you mean 'post_only'?
            """)
    void aRefusalNamesTheFieldTheValueAsTypedAndTheRule(String fields, String start, String end) {
        assertThat(apply("{'op':'create_spot_limit_order','side':'buy','quantity':1," + fields + "}"))
                .contains("'ok':false", start)
                .endsWith(end + "'}");
    }

    @Test
    void aMistypedParameterIsRefusedWithTheNearestOne() {
        assertThat(apply("{'op':'set_params','relayer_fee_share':0.5}"))
                .contains("'invalid_params'", "'relayer_fee_share'", "did you mean 'relayer_fee_share_rate'?");
    }

    @Test
    void aRefusalAboutAListShowsWhatWasTypedThere() {
        assertThat(apply("{'op':'batch_update_orders','subaccount':'alice/1','spot_markets_to_cancel_all':['A','A']}"))
                .contains("'message':'spot_markets_to_cancel_all ['A','A'] must");
        assertThat(apply("{'op':'authorize_stake_grants','sender':'alice','grants':[{'grantee':'bob','amount':-1}]}"))
                .contains("'message':'grants[].amount ['-1'] must");
    }

    @Test
    void aBatchSaysWhyEachFailedItemFailed() {
        assertThat(
                        apply(
                                BATCH
                                        + "'orders':[{'side':'buy','price':1,'quantity':1},{'side':'buy','price':1.005,'quantity':1}]}"))
                .contains("'created':[true,false]", "'order_ids':[1,0]")
                .contains(
                        "'failures':[{'list':'orders','index':1,'error':'invalid_price','message':'orders[1].price '1.005' must");
    }

    @Test
    void aBatchThatIsTooLargeIsAnAnswerAndALineThatIsNoCommandIsNotAndNeitherChangesAnything() {
        String before = apply("{'op':'state'}");
        String orders = String.join(",", Collections.nCopies(1001, "{'side':'buy','price':1,'quantity':0.001}"));

        assertThat(apply(BATCH + "'orders':[" + orders + "]}")).contains("'error':'limit_exceeded'");
        assertThatThrownBy(() -> apply(BATCH + "'orders':[{}]}")).isInstanceOf(InputException.class);
        assertThat(apply("{'op':'state'}")).isEqualTo(before);
    }

    @Test
    void aTradeHasItsFeeAndTheStateIsSortedByNameWithAnOrderWithoutACidUnderItsHash() {
        apply(
                "{'op':'create_spot_limit_order','subaccount':'bob/1','market':'ETH/USDT','side':'sell','price':100,'quantity':1,'cid':'b'}");
        String placed = apply(BATCH + "'orders':[{'side':'buy','price':100,'quantity':3}]}");
        String hash = placed.substring(placed.indexOf("0x"), placed.indexOf("0x") + 66);

        assertThat(apply("{'op':'end_block'}"))
                .contains(
                        "{'market':'ETH/USDT','subaccount':'bob/1','cid':'b','side':'sell','price':'100','quantity':'1','fee':'0.2','order_id':1,'role':'taker','time':1704067200,'fill_id':'1-1'}");
        assertThat(apply("{'op':'state'}"))
                .containsSubsequence(
                        "'denoms':{'eth'", "'usdt'", "'balances':{'alice/0'", "'alice/1'", "'bob/0'", "'bob/1'")
                .contains("'orders':{'alice/1':{'" + hash
                        + "':{'market':'ETH/USDT','side':'buy','price':'100','unfilled':'2',");
    }

    @Test
    void anotherQueryIsAnsweredByItsRows() {
        assertThat(apply("{'op':'find_account','account':'alice'}"))
                .isEqualTo(
                        "{'line':1,'op':'find_account','ok':true,'rows':[{'event':'account_opened','id':2,'account':'alice'}]}");
    }

    private String apply(String command) {
        return exchange.apply(command.replace('\'', '"')).replace("\\\"", "'").replace('"', '\'');
    }
}
