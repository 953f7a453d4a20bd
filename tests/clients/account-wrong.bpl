// The marked lines fail, and no others. One procedure is right.
type Account;
var balance: [Account]int;

procedure Withdraw(from: Account, amount: int)
  requires amount >= 0;
  requires (forall a: Account :: balance[a] >= 0);
  modifies balance;
{
  balance[from] := balance[from] - amount;
  assert balance[from] <= old(balance[from]);
  assert balance[from] >= 0; // FAILS
}

procedure Deposit(to: Account, amount: int)
  requires amount > 0;
  modifies balance;
  ensures balance[to] > old(balance[to]);
{
  balance[to] := balance[to] + amount;
}

procedure Distance(x: int, y: int) returns (d: int)
{
  if (x < y) {
    d := y - x;
    assert d > 0;
    assert d > 1; // FAILS
  } else {
    d := x - y;
    assert d >= 0;
    assert d > 0; // FAILS
  }
  assert d != 0;
}
