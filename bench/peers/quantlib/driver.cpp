// Values requests with QuantLib and times it: a job as JSON on standard input, the answer on standard output.
//
// The job holds `requests` in freebound's form with times in years, one of `engines` for each, and `runs`. With no runs
// it values them once, which shows the error of a setting. The answer holds `values` and the best `milliseconds`.
// Only the calculation is timed. Building options, curves and engines is left out, which favours QuantLib.
#include <boost/json/src.hpp>
#include <chrono>
#include <iostream>
#include <ql/version.hpp>

#include "engines.hpp"

const double LEAST_TIMED_MILLISECONDS = 500;

const std::map<std::string, Calculation (*)(const Job&)> ENGINES{
    {"american-volatility", americanVolatility},
    {"convertible-tree", convertibleTree},
    {"differences", differences},
    {"european-volatility", europeanVolatility},
    {"extrapolated-differences", extrapolatedDifferences},
    {"formula", formula},
    {"heston-fit", hestonFit},
    {"heston-formula", hestonFormula},
    {"integral-equation", integralEquation},
};

Json run(const Json& job) {
  Settings::instance().evaluationDate() = TODAY;
  std::vector<Calculation> book;
  for (const auto& request : job.at("requests").as_array()) {
    const Json& settings = job.at("engines").at(book.size());
    book.push_back(ENGINES.at(settings.at("type").as_string().c_str())(Job(request, settings)));
  }

  const int runs = number(job, "runs");
  std::vector<double> values(book.size());
  double best = INFINITY, total = 0;
  for (int done = 0; done == 0 || (runs > 0 && (done <= runs || total < LEAST_TIMED_MILLISECONDS)); done++) {
    const auto start = std::chrono::steady_clock::now();
    for (Size i = 0; i < book.size(); i++) values[i] = book[i]();
    const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count());
    total += taken.count();
  }
  return {{"values", boost::json::value_from(values)}, {"milliseconds", best}};
}

int main(int count, char** arguments) try {
  boost::json::parse_options exactly;
  exactly.numbers = boost::json::number_precision::precise;
  if (count > 1 && std::string(arguments[1]) == "--version")
    std::cout << QL_VERSION;
  else
    std::cout << run(boost::json::parse(std::cin, {}, exactly));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
