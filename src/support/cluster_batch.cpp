#include "support/cluster_batch.hpp"

#include <exception>

#include "support/bytes.hpp"

namespace triad {
namespace {

enum class Ending : char { answered, stopped, failed };

std::string reply_of(Ending ending, Limit limit, const std::string& text) {
  return Archive::pack(ending, limit, text);
}

std::string opened(std::string_view reply) {
  Ending ending{};
  Limit limit{};
  std::string text;
  Archive::unpack(reply, ending, limit, text);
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
  for (std::size_t worker = 0; worker < replies.size(); ++worker)
    cluster->send(worker, Archive::pack(limits.jobs, limits.time, limits.memory_bytes, request_for(worker)));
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
  Limits limits{.stop = stop};
  std::string request;
  Archive::unpack(message, limits.jobs, limits.time, limits.memory_bytes, request);
  try {
    return reply_of(Ending::answered, {}, serve(request, Budget(limits)));
  } catch (const LimitError& error) {
    return reply_of(Ending::stopped, error.limit(), error.what());
  } catch (const std::exception& error) {
    return reply_of(Ending::failed, {}, error.what());
  }
}

}  // namespace triad
