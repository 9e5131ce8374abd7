import os
from unittest.mock import ANY, MagicMock, Mock, call, mock_open, patch

shop = Mock()
shop.till.total.side_effect = [5, KeyError("empty")]
print(shop.till.total("apples", each=2), shop.mock_calls)
shop.till.total.assert_called_once_with(ANY, each=2)
try:
    shop.till.total.assert_called_with("pears")
except AssertionError as error:
    print(error)
print(len(MagicMock()), shop.mock_calls == [call.till.total("apples", each=2)])


@patch("os.getcwd", return_value="/nowhere")
@patch("builtins.input", side_effect=["yes"])
def ask(fake_input, fake_getcwd):
    return input("sure?"), os.getcwd(), fake_input.call_args


print(ask(), os.getcwd() != "/nowhere")
with patch("builtins.open", mock_open(read_data="a\nb\n")), open("any") as file:
    print(list(file))
