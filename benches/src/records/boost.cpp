// Boost.MultiIndex behind a C interface. Each function does a whole batch; boost.rs calls them.

#include <boost/multi_index/hashed_index.hpp>
#include <boost/multi_index/key.hpp>
#include <boost/multi_index/ranked_index.hpp>
#include <boost/multi_index_container.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

namespace {

namespace mi = boost::multi_index;
using std::size_t;
using std::uint32_t;
using std::uint64_t;

// These mirror the `repr(C)` structs of row.rs and store.rs.
struct Row {
    uint64_t id;
    uint32_t group;
    uint32_t amount;
    uint64_t time;
    // Boost's way to edit a field without a key, and skip every index.
    mutable uint64_t payload;
};
struct Span {
    uint32_t from, to;
};
template <class Value> struct Edit {
    uint64_t id;
    Value value;
};

template <class T> struct CountingAllocator {
    using value_type = T;
    size_t* bytes;

    explicit CountingAllocator(size_t* bytes) : bytes(bytes) {}
    template <class U> CountingAllocator(const CountingAllocator<U>& other) : bytes(other.bytes) {}

    T* allocate(size_t count) {
        *bytes += count * sizeof(T);
        return std::allocator<T>().allocate(count);
    }
    void deallocate(T* block, size_t count) {
        *bytes -= count * sizeof(T);
        std::allocator<T>().deallocate(block, count);
    }
    template <class U> bool operator==(const CountingAllocator<U>& other) const { return bytes == other.bytes; }
    template <class U> bool operator!=(const CountingAllocator<U>& other) const { return bytes != other.bytes; }
};

enum Index { by_id, by_group, by_amount, by_time };
using Rows = mi::multi_index_container<
    Row,
    mi::indexed_by<mi::hashed_unique<mi::key<&Row::id>>, mi::hashed_non_unique<mi::key<&Row::group>>,
                   mi::ranked_non_unique<mi::key<&Row::amount>>, mi::ranked_non_unique<mi::key<&Row::time>>>,
    CountingAllocator<Row>>;

struct Store {
    size_t bytes = 0;
    Rows rows{CountingAllocator<Row>(&bytes)};
};

template <class Item, class Value> uint64_t checksum(const Item* items, size_t count, Value value) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; ++i) sum += value(items[i]);
    return sum;
}

}  // namespace

extern "C" {

Store* boost_new() { return new Store; }
void boost_delete(Store* store) { delete store; }
size_t boost_bytes(const Store* store) { return store->bytes; }
void boost_reserve(Store* store, size_t count) { store->rows.reserve(count); }

void boost_insert(Store* store, const Row* rows, size_t count) {
    for (size_t i = 0; i < count; ++i) store->rows.insert(rows[i]);
}

uint64_t boost_get(const Store* store, const uint64_t* ids, size_t count) {
    return checksum(ids, count, [&](uint64_t id) {
        auto row = store->rows.find(id);
        return row == store->rows.end() ? 0 : row->payload;
    });
}

uint64_t boost_in_groups(const Store* store, const uint32_t* groups, size_t count) {
    return checksum(groups, count, [&](uint32_t group) {
        uint64_t sum = 0;
        for (auto [row, end] = store->rows.get<by_group>().equal_range(group); row != end; ++row) sum += row->payload;
        return sum;
    });
}

uint64_t boost_in_spans(const Store* store, const Span* spans, size_t count) {
    const auto& index = store->rows.get<by_amount>();
    return checksum(spans, count, [&](Span span) {
        uint64_t sum = 0;
        for (auto row = index.lower_bound(span.from); row != index.end() && row->amount < span.to; ++row)
            sum += row->payload;
        return sum;
    });
}

uint64_t boost_count_spans(const Store* store, const Span* spans, size_t count) {
    const auto& index = store->rows.get<by_amount>();
    return checksum(spans, count,
                    [&](Span span) { return index.lower_bound_rank(span.to) - index.lower_bound_rank(span.from); });
}

uint64_t boost_pages(const Store* store, const size_t* offsets, size_t count, size_t page_length) {
    const auto& index = store->rows.get<by_time>();
    return checksum(offsets, count, [&](size_t offset) {
        uint64_t sum = 0;
        auto row = index.nth(offset);
        for (size_t i = 0; i < page_length && row != index.end(); ++i, ++row) sum += row->payload;
        return sum;
    });
}

void boost_set_amounts(Store* store, Edit<uint32_t>* edits, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        auto row = store->rows.find(edits[i].id);
        if (row != store->rows.end()) store->rows.modify(row, [&](Row& edited) { std::swap(edited.amount, edits[i].value); });
    }
}

void boost_set_payloads(Store* store, Edit<uint64_t>* edits, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        auto row = store->rows.find(edits[i].id);
        if (row != store->rows.end()) std::swap(row->payload, edits[i].value);
    }
}

uint64_t boost_remove(Store* store, const uint64_t* ids, size_t count) {
    return checksum(ids, count, [&](uint64_t id) -> uint64_t {
        auto row = store->rows.find(id);
        if (row == store->rows.end()) return 0;
        uint64_t payload = row->payload;
        store->rows.erase(row);
        return payload;
    });
}

}  // extern "C"
