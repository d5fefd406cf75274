import { Button, MessageBox } from 'element-ui';
import Vue from 'vue';

const greet = () => MessageBox.alert('Loaded on demand.', 'Hello');

new Vue({
  el: '#app',
  render: (h) => h(Button, { props: { type: 'primary' }, on: { click: greet } }, 'Greet'),
});
