#include "roots/checkpoint.hpp"

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "support/descriptor.hpp"
#include "support/text.hpp"
#include "triad/files.hpp"

namespace triad {
namespace {

constexpr int checkpoint_format = 1;
constexpr std::string_view checkpoint_kind = "triad checkpoint";

SearchRecord read_record(const nlohmann::json& stored) {
  SearchRecord record{stored.at("round").get<unsigned>(), stored.at("started").get<std::size_t>(), {}, {}};
  const nlohmann::json& parts = stored.at("points");
  for (std::size_t k = 0; k < parts.size(); k += 2)
    record.points.emplace_back(parts.at(k).get<double>(), parts.at(k + 1).get<double>());
  if (stored.contains("count"))
    record.count = {stored.at("count").get<std::size_t>(), stored.at("prime").get<std::uint32_t>()};
  return record;
}

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path file, CheckpointOwner owner,
                       const std::function<CheckpointOwner()>& earlier, Budget budget)
    : file_(std::move(file)),
      owner_(std::move(owner)),
      budget_(std::move(budget)),
      due_(Clock::now() + std::chrono::seconds(3)) {
  std::error_code ignored;
  // A path that cannot be written should fail now, not after an hour's work.
  if (!require_writable(file_))
    throw InputError("a checkpoint is read back, so it must be a file", {file_.string(), 0, ""});
  if (!std::filesystem::exists(file_, ignored) || std::filesystem::is_empty(file_, ignored)) {
    write_file(file_, text());
    return;
  }
  const Location where{file_.string(), 0, ""};
  try {
    const auto stored = nlohmann::json::parse(read_file(file_, std::numeric_limits<std::uint32_t>::max()));
    if (stored.at("kind").get<std::string>() != checkpoint_kind)
      throw InputError("this is not a checkpoint", where);
    if (stored.at("format") != checkpoint_format)
      throw InputError("this checkpoint needs a newer release of triad", where);
    const auto belongs_to = [&](const CheckpointOwner& one) {
      return stored.at("problem") == one.equations && stored.value("identity", one.identity) == one.identity;
    };
    if (!belongs_to(owner_) && !(earlier && belongs_to(earlier()))) {
      throw InputError("this checkpoint belongs to another problem: name another file, or delete it", where);
    }
    // Without an identity they may be of another problem with the same polynomials, so they are made again.
    if (stored.contains("identity") && belongs_to(owner_)) finished_ = stored.value("finished", finished_);
    for (const auto& record : stored.at("searches").items())
      records_.emplace(record.key(), read_record(record.value()));
  } catch (const nlohmann::json::exception&) {
    throw InputError("this is not a checkpoint, or it is damaged: name another file", where);
  }
}

SearchRecord Checkpoint::find(const std::string& key) const {
  const auto found = records_.find(key);
  return found == records_.end() ? SearchRecord() : found->second;
}

void Checkpoint::update(const std::string& key, const SearchRecord& record) {
  records_[key] = record;
  flush_if_due();
}

std::optional<std::string> Checkpoint::find_finished(const std::string& key) const {
  const auto found = finished_.find(key);
  return found == finished_.end() ? std::nullopt : std::optional(found->second);
}

void Checkpoint::finish(const std::string& key, std::string text) {
  finished_[key] = std::move(text);
  flush_if_due();
}

void Checkpoint::flush_if_due() {
  if (Clock::now() > due_) flush();
}

std::string Checkpoint::text() const {
  nlohmann::json searches = nlohmann::json::object();
  for (const auto& [key, record] : records_) {
    std::vector<double> parts;
    for (const std::complex<double>& value : record.points)
      parts.insert(parts.end(), {value.real(), value.imag()});
    nlohmann::json& stored =
        searches[key] = {{"round", record.round}, {"started", record.started}, {"points", parts}};
    if (record.count) stored.update({{"count", record.count->roots}, {"prime", record.count->prime}});
  }
  const nlohmann::json whole{{"kind", checkpoint_kind},         {"format", checkpoint_format},
                             {"problem", owner_.equations},     {"identity", owner_.identity},
                             {"searches", std::move(searches)}, {"finished", finished_}};
  return whole.dump() + '\n';
}

void Checkpoint::flush() {
  const Clock::time_point start = Clock::now();
  try {
    write_file(file_, text());
    failure_.reset();
  } catch (const InputError& error) {
    if (!failure_) budget_.notice(fmt::format("the checkpoint is out of date: {}", error.what()));
    failure_ = error;
  }
  // Writing a large file must stay a small share of the run.
  due_ = Clock::now() + std::max<Clock::duration>(std::chrono::seconds(3), 20 * (Clock::now() - start));
}

}  // namespace triad
