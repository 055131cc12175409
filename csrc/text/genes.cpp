#include "text/genes.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <initializer_list>

namespace motifsmith {
namespace {
using Text = std::string_view;

Text trimmed(Text text) {
    const auto is_padding = [](char c) { return c == ' ' || c == '"' || c == '\t'; };
    while (!text.empty() && is_padding(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_padding(text.back())) text.remove_suffix(1);
    return text;
}

/// Removes and returns what comes before the next separator.
Text take(Text& text, char separator) {
    const Text taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

bool read_position(Text text, std::int64_t& position) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), position);
    return error == std::errc() && end == text.data() + text.size() && position >= 0 &&
           position < (std::int64_t(1) << 36);
}

/// The end of the first key, in `key "value"; ...` or `key=value;...`.
std::size_t end_of_key(Text attributes) {
    std::size_t end = 0;
    while (end < attributes.size() && attributes[end] != ' ' && attributes[end] != '=' &&
           attributes[end] != ';') {
        ++end;
    }
    return end;
}

/// Calls visit(key, value) for each attribute, until that returns true.
template <class Visit>
void visit_attributes(Text text, Visit visit) {
    while (!text.empty()) {
        text.remove_prefix(std::min(text.find_first_not_of(" \";"), text.size()));
        const Text key = text.substr(0, end_of_key(text));
        text.remove_prefix(std::min(text.find_first_not_of(" =", key.size()), text.size()));
        // Quotes may hold a semicolon, as in "PIP1;3". A spreadsheet doubles them.
        const bool is_quoted = text.starts_with('"') && !text.starts_with("\"\"");
        text.remove_prefix(is_quoted);
        if (visit(key, trimmed(take(text, is_quoted ? '"' : ';')))) return;
    }
}

template <class Keys = std::initializer_list<Text>>
Text first_value(Text attributes, const Keys& keys) {
    Text found;
    for (const auto& wanted : keys) {
        visit_attributes(attributes, [&](Text key, Text value) {
            if (key == wanted) found = value;
            return !found.empty();
        });
        if (!found.empty()) break;
    }
    return found;
}

template <class Genes, class Describe>
std::string joined(const Genes& genes, Describe describe) {
    std::string text;
    for (const auto& gene : genes) text.append(describe(gene)) += '\n';
    return text;
}
}  // namespace

struct GeneCollector::Feature {
    Text contig, type, attributes;
    std::int64_t first, last;
    bool reverse;

    bool read(Text line) {
        // Pasting turns tabs into spaces.
        const char separator = line.find('\t') == line.npos ? ' ' : '\t';
        std::array<Text, 8> fields;
        for (Text& field : fields) {
            while (line.starts_with(' ')) line.remove_prefix(1);
            field = trimmed(take(line, separator));
        }
        contig = fields[0], type = fields[2], attributes = take(line, '\t');
        reverse = fields[6] == "-";
        return !contig.empty() && read_position(fields[3], first) &&
               read_position(fields[4], last) && first <= last && fields[6].size() == 1 &&
               Text("+-.?").find(fields[6]) != Text::npos && !fields[7].empty();
    }
};

bool GeneCollector::feed(Text lines) {
    while (!lines.empty() && !in_sequences_) {
        const Text line = take(lines, '\n'), content = trimmed(line);
        ++line_;
        in_sequences_ = content.starts_with("##FASTA") || (content.starts_with('>') && line_ > 1);
        if (content.empty() || in_sequences_ || content.starts_with('#')) continue;
        if (Feature feature; feature.read(line)) {
            add(feature);
        } else if (!content.starts_with("track ") && !content.starts_with("browser ")) {
            return false;
        }
    }
    return true;
}

void GeneCollector::add(const Feature& feature) {
    const Text type = feature.type, attributes = trimmed(feature.attributes);
    const bool is_gff3 = attributes.substr(end_of_key(attributes)).starts_with('=');
    // Older Ensembl files give some genes a type such as "processed_transcript".
    if (type.ends_with("gene") || attributes.starts_with("ID=gene:")) {
        if (is_gff3 && !has_gene_line_) genes_.clear(), indices_.clear();
        has_gene_line_ = true;
        extend(feature, first_value(attributes, {"gene_id", "ID", "gene_name", "Name"}), true);
    } else if (!is_gff3) {
        extend(feature, first_value(attributes, {"gene_id"}), false);
    } else if (type == "region") {
        const Text kind = first_value(attributes, {"genome"});
        if (kind != "chromosome" && kind != "mitochondrion") return;
        const Text name = kind == "chromosome" ? first_value(attributes, {"chromosome"}) : "MT";
        if (!name.empty()) chromosomes_.append(feature.contig).append("\t").append(name) += '\n';
    } else if (!has_gene_line_ &&
               (type.ends_with("RNA") || type.ends_with("transcript") ||
                (type == "CDS" && first_value(attributes, {"Parent"}).empty()))) {
        extend(feature, first_value(attributes, {"gene_id", "geneID", "Parent", "ID"}), false);
    }
}

void GeneCollector::extend(const Feature& feature, Text identifier, bool is_gene) {
    if (identifier.empty()) return;
    key_.assign(feature.contig).append(feature.reverse ? "\t-" : "\t+").append(identifier);
    const auto [entry, is_new] = indices_.try_emplace(key_, genes_.size());
    const auto as_gene = [&] {
        return Gene{std::string(feature.contig),
                    std::string(identifier),
                    std::string(feature.attributes),
                    feature.first,
                    feature.last,
                    feature.reverse,
                    is_gene};
    };
    if (is_new) return genes_.push_back(as_gene());
    Gene& gene = genes_[entry->second];
    if (gene.has_own_line) {
        const bool is_elsewhere = feature.first != gene.first || feature.last != gene.last;
        if (is_gene && is_elsewhere) genes_.push_back(as_gene());
    } else if (is_gene) {
        gene = as_gene();
    } else {
        gene.first = std::min(gene.first, feature.first);
        gene.last = std::max(gene.last, feature.last);
    }
}

std::vector<std::int64_t> GeneCollector::extents() const {
    std::vector<std::int64_t> all;
    for (const Gene& gene : genes_) all.insert(all.end(), {gene.first, gene.last, gene.reverse});
    return all;
}

std::string GeneCollector::contigs() const {
    return joined(genes_, [](const Gene& gene) { return Text(gene.contig); });
}

std::string GeneCollector::identifiers() const {
    return joined(genes_, [](const Gene& gene) { return Text(gene.identifier); });
}

std::string GeneCollector::first_values(const std::vector<std::string>& keys) const {
    return joined(genes_, [&](const Gene& gene) { return first_value(gene.attributes, keys); });
}

std::string GeneCollector::all_values(const std::vector<std::string>& keys) const {
    return joined(genes_, [&](const Gene& gene) {
        std::string values;
        visit_attributes(gene.attributes, [&](Text key, Text value) {
            if (std::find(keys.begin(), keys.end(), key) != keys.end()) values.append(value) += ',';
            return false;
        });
        return values;
    });
}
}  // namespace motifsmith
