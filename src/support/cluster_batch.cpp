#include "support/cluster_batch.hpp"

#include <exception>

#include "support/bytes.hpp"

namespace triad {
namespace {

enum class Ending : char { answered, stopped, failed };

std::string reply_of(Ending ending, Limit limit, std::string_view text) {
  ByteWriter writer;
  writer.put(ending);
  writer.put(limit);
  writer.put_text(text);
  return writer.take();
}

std::string opened(std::string_view reply) {
  ByteReader reader(reply);
  const auto ending = reader.get<Ending>();
  const auto limit = reader.get<Limit>();
  std::string text = reader.get_text();
  if (ending == Ending::stopped) throw LimitError(limit, text);
  if (ending == Ending::failed) throw BackendError("a worker failed: " + text);
  return text;
}

}  // namespace

std::vector<std::string> run_batch(Cluster* cluster,
                                   const std::function<std::string(std::size_t)>& request_for,
                                   const std::function<void()>& own_share, const Budget& budget) {
  budget.check();
  const Limits limits = budget.remaining();
  std::vector<std::string> replies(cluster != nullptr ? cluster->workers() : 0);
  for (std::size_t worker = 0; worker < replies.size(); ++worker) {
    ByteWriter writer;
    writer.put(limits.jobs);
    writer.put(limits.time.value_or(Seconds::max()));
    writer.put(limits.memory_bytes.value_or(0));
    writer.put_text(request_for(worker));
    cluster->send(worker, writer.take());
  }
  std::exception_ptr failure;
  try {
    own_share();
  } catch (...) {
    failure = std::current_exception();
  }
  for (std::size_t worker = 0; worker < replies.size(); ++worker) replies[worker] = cluster->receive(worker);
  if (failure) std::rethrow_exception(failure);
  for (std::string& reply : replies) reply = opened(reply);
  return replies;
}

std::string answer_batch(std::string_view message, const std::stop_token& stop,
                         std::string (*serve)(std::string_view, const Budget&)) {
  ByteReader reader(message);
  Limits limits;
  limits.jobs = reader.get<unsigned>();
  limits.time = reader.get<Seconds>();
  if (const auto bytes = reader.get<std::size_t>(); bytes > 0) limits.memory_bytes = bytes;
  limits.stop = stop;
  const std::string request = reader.get_text();
  try {
    return reply_of(Ending::answered, {}, serve(request, Budget(limits)));
  } catch (const LimitError& error) {
    return reply_of(Ending::stopped, error.limit(), error.what());
  } catch (const std::exception& error) {
    return reply_of(Ending::failed, {}, error.what());
  }
}

}  // namespace triad
