#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/plan/blocks/block_plan.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

int link_size(const Options& options, int treatments, int blocks) {
  if (blocks > treatments)
    throw Error(say("{treatments} treatments cannot link {blocks} blocks. Use fewer blocks.", treatments, blocks));
  const int most = treatments / blocks;
  if (options.has("block-size")) {
    const int filled = (treatments + blocks - 1) / blocks;
    if (options.count("block-size") > filled) return std::min(options.count("block-size") - filled, most);
    throw Error(say("Blocks of {size} leave no room for links. Use blocks of {least} or more, or more blocks.",
                    options.count("block-size"), filled + 1));
  }
  if (options.count("link") <= most) return options.count("link");
  throw Error(say(
      "{treatments} treatments in {blocks} blocks allow links of at most {most}. Use smaller links or fewer blocks.",
      treatments, blocks, most));
}

/// Youden and Connor (1953): a ring of blocks, each sharing a link group with the next. Other treatments run once.
Plan chain_blocks(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int count = options.count("blocks");
  const int link = link_size(options, treatment.size(), count);
  const std::vector<int> order = random.permutation(treatment.size());
  Blocks blocks(count);
  std::vector<int> replications(treatment.size(), 1);
  for (int at = 0; at < treatment.size(); ++at) {
    const bool links = at < count * link;
    blocks[links ? at / link : at % count].push_back(order[at]);
    if (!links) continue;
    blocks[(at / link + count - 1) % count].push_back(order[at]);
    replications[order[at]] = 2;
  }
  const BlockLayout layout = block_layout(replications, even_shares(treatment.size() + count * link, count));
  Plan plan = block_plan(treatment, layout, allocation_of(layout, blocks));
  plan.name = say("Chain blocks");
  plan.facts.insert(
      plan.facts.begin(),
      {say("Links"), say("{link, plural, one {# treatment} other {# treatments}} in each; {others} others run once",
                         link, treatment.size() - count * link)});
  if (link == 1) plan.notes.push_back(say("Links of one treatment leave the error only 1 df."));
  return randomize(plan, random);
}

}  // namespace

Family chain_family() {
  return {{"chain",
           say("Chain blocks"),
           FamilyGroup::treatments,
           say("Runs are costly and precise, so most treatments run once. A few run twice, to link each block to the "
               "next."),
           {{"treatments", OptionKind::entries, say("Treatments"), say("How many, or their names."), "13", 2,
             limits::compared_treatments.most},
            {"blocks", OptionKind::count, say("Blocks"), say("How many."), "4", 2},
            {"link", OptionKind::count, say("Link size"), say("Treatments that each block shares with the next."), "2"},
            {"block-size", OptionKind::count, say("Block size"),
             say("Instead of the link size: the links are as large as fit."), "", 2}},
           true},
          chain_blocks};
}

}  // namespace runsheet
