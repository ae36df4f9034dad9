"""Prices American vanillas with QuantLib and times it: a job as JSON on standard input, the answer on standard output.

The job holds `requests` in freebound's form, with times that are whole days under act/365, an `engine`, and `runs`.
Only the pricing is timed. Building options and engines is left out, which favours QuantLib.
"""

import json
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2024)
DAY_COUNT = ql.Actual365Fixed()
LEAST_TIMED_SECONDS = 0.5


def date_after(years):
    return TODAY + round(years * 365)


def process_of(request):
    def flat(rate):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNT))

    market = request["market"]
    volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), request["model"]["volatility"], DAY_COUNT)
    return ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(market["spot"])),
        flat(market.get("dividendYield", 0)),
        flat(market["rate"]),
        ql.BlackVolTermStructureHandle(volatility),
    )


def option_of(request, engine):
    contract = request["contract"]
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if contract["right"] == "call" else ql.Option.Put, contract["strike"])
    exercise = ql.AmericanExercise(TODAY, date_after(contract["maturity"]))
    paid = [each for each in request["market"].get("dividends", []) if each["time"] <= contract["maturity"]]
    if paid:
        dates, amounts = [date_after(each["time"]) for each in paid], [each["amount"] for each in paid]
        option = ql.DividendVanillaOption(payoff, exercise, dates, amounts)
    else:
        option = ql.VanillaOption(payoff, exercise)
    option.setPricingEngine(engine)
    return option


# Each engine gives (weight, option) terms, whose weighted sum is the price.
def integral_equation(request, legendre):
    return [(1, option_of(request, ql.QdFpAmericanEngine(process_of(request), ql.QdFpLegendreScheme(*legendre))))]


def extrapolated_differences(request, scheme, steps, nodes, damping=0, maturityPower=0):
    """2 V(2n) - V(n), as QuantLib's exercise is first order in time. Dividends follow its default, the spot model.

    An option takes n = steps * maturity ** maturityPower, so that short ones need not pay for long ones.
    """

    def option_with(step_count):
        description = getattr(ql.FdmSchemeDesc, scheme)()
        engine = ql.FdBlackScholesVanillaEngine(process_of(request), step_count, nodes, damping, description)
        return option_of(request, engine)

    coarse = round(steps * request["contract"]["maturity"] ** maturityPower)
    return [(2, option_with(2 * coarse)), (-1, option_with(coarse))]


ENGINES = {"integral-equation": integral_equation, "extrapolated-differences": extrapolated_differences}


def seconds_to_price(options):
    start = time.perf_counter()
    for option in options:
        option.recalculate()  # NPV() alone would return a cached value.
    return time.perf_counter() - start


def run_job(requests, engine, runs):
    """With no runs asked for, prices once: enough to learn the error of a setting."""
    ql.Settings.instance().evaluationDate = TODAY
    settings = dict(engine)
    terms_of = ENGINES[settings.pop("type")]
    book = [terms_of(request, **settings) for request in requests]
    options = [option for terms in book for _, option in terms]
    times = [seconds_to_price(options)]
    while runs and (len(times) <= runs or sum(times) < LEAST_TIMED_SECONDS):
        times.append(seconds_to_price(options))
    prices = [sum(weight * option.NPV() for weight, option in terms) for terms in book]
    return {"prices": prices, "milliseconds": 1000 * min(times)}


if __name__ == "__main__":
    json.dump(run_job(**json.load(sys.stdin)), sys.stdout)
